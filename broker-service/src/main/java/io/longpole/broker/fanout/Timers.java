package io.longpole.broker.fanout;

import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** The passing of time, so that a test can move it by hand. */
@FunctionalInterface
public interface Timers {
    /** Runs the action after the delay, and returns the way to call it off. */
    Runnable schedule(Duration delay, Runnable action);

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

    static Timers of(Vertx vertx) {
        return (delay, action) -> {
            long timer = vertx.setTimer(Math.max(1, delay.toMillis()), fired -> action.run());
            return () -> vertx.cancelTimer(timer);
        };
    }
}
