package io.longpole.broker.connector;

import io.longpole.engine.time.Scheduler;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.concurrent.Executor;

/** The system's clock, and Vert.x's timers and event loops. */
public final class VertxScheduler implements Scheduler {
    private final Vertx vertx;

    public VertxScheduler(Vertx vertx) {
        this.vertx = vertx;
    }

    @Override
    public Runnable schedule(Duration delay, Runnable action) {
        long timer = vertx.setTimer(Math.max(1, delay.toMillis()), fired -> action.run());
        return () -> vertx.cancelTimer(timer);
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public long currentTimeMillis() {
        return System.currentTimeMillis();
    }

    @Override
    public Executor currentLoop() {
        Context loop = vertx.getOrCreateContext();
        Thread thread = Thread.currentThread();
        return task -> {
            if (Thread.currentThread().equals(thread) && Context.isOnEventLoopThread()) {
                task.run();
            } else {
                loop.runOnContext(turn -> task.run());
            }
        };
    }
}
