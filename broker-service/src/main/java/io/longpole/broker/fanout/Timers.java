package io.longpole.broker.fanout;

import io.vertx.core.Vertx;
import java.time.Duration;

/** The passing of time, so that a test can move it by hand. */
@FunctionalInterface
public interface Timers {
    /** Runs the action after the delay, and returns the way to call it off. */
    Runnable schedule(Duration delay, Runnable action);

    static Timers of(Vertx vertx) {
        return (delay, action) -> {
            long timer = vertx.setTimer(Math.max(1, delay.toMillis()), fired -> action.run());
            return () -> vertx.cancelTimer(timer);
        };
    }
}
