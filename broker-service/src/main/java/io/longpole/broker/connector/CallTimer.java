package io.longpole.broker.connector;

import io.longpole.engine.time.Scheduler;
import java.time.Duration;

/** A call's timeout. It stands still while the broker holds the call up, so that only the resource can use it up. */
final class CallTimer {
    private final Scheduler scheduler;
    private final Runnable onTimeout;
    private long leftNanos;
    private long resumedNanos;
    private Runnable cancel = () -> {};

    /** It starts paused. */
    CallTimer(Duration timeout, Scheduler scheduler, Runnable onTimeout) {
        this.leftNanos = timeout.toNanos();
        this.scheduler = scheduler;
        this.onTimeout = onTimeout;
    }

    void resume() {
        resumedNanos = System.nanoTime();
        cancel = scheduler.schedule(Duration.ofNanos(leftNanos), onTimeout);
    }

    void pause() {
        cancel.run();
        leftNanos -= System.nanoTime() - resumedNanos;
    }
}
