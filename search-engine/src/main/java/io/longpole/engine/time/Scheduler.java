package io.longpole.engine.time;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** The clock, timers and event loops. */
public interface Scheduler {
    /** Runs the action after the delay, on the caller's event loop, and returns the way to call it off. */
    Runnable schedule(Duration delay, Runnable action);

    /** For measuring lengths of time. */
    long nanoTime();

    /** Since 1970, for the times that are stored. */
    long currentTimeMillis();

    /** Runs tasks on the caller's event loop, and at once where they are handed over on it. */
    Executor currentLoop();

    /** Completes after the delay, and at once if that is zero. */
    default CompletableFuture<Boolean> after(Duration delay) {
        var over = new CompletableFuture<Boolean>();
        if (delay.isZero()) {
            over.complete(true);
        } else {
            schedule(delay, () -> over.complete(true));
        }
        return over;
    }
}
