package io.longpole.broker.connector;

import io.longpole.broker.fanout.Timers;
import java.time.Duration;

/** A call's timeout. It stands still while the broker holds the call up, so that only the resource can use it up. */
final class CallTimer {
    private final Timers timers;
    private final Runnable onTimeout;
    private long leftNanos;
    private long resumedNanos;
    private Runnable cancel = () -> {};

    /** It starts paused. */
    CallTimer(Duration timeout, Timers timers, Runnable onTimeout) {
        this.leftNanos = timeout.toNanos();
        this.timers = timers;
        this.onTimeout = onTimeout;
    }

    void resume() {
        resumedNanos = System.nanoTime();
        cancel = timers.schedule(Duration.ofNanos(leftNanos), onTimeout);
    }

    void pause() {
        cancel.run();
        leftNanos -= System.nanoTime() - resumedNanos;
    }
}
