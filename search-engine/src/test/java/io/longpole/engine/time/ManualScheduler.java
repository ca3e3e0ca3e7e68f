package io.longpole.engine.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** One event loop, and a clock that moves only when a test says so. */
public final class ManualScheduler implements Scheduler {
    private static final long EPOCH_MILLIS = 1_700_000_000_000L;
    private static final long LONGEST_FINISH_NANOS = Duration.ofHours(1).toNanos();

    private record Alarm(long atNanos, long number, Runnable action) {}

    private final PriorityQueue<Alarm> alarms =
            new PriorityQueue<>(Comparator.comparingLong(Alarm::atNanos).thenComparingLong(Alarm::number));
    private long nowNanos;
    private long scheduled;

    @Override
    public Runnable schedule(Duration delay, Runnable action) {
        var alarm = new Alarm(nowNanos + delay.toNanos(), scheduled++, action);
        alarms.add(alarm);
        return () -> alarms.remove(alarm);
    }

    @Override
    public long nanoTime() {
        return nowNanos;
    }

    @Override
    public long currentTimeMillis() {
        return EPOCH_MILLIS + elapsedMillis();
    }

    @Override
    public Executor currentLoop() {
        return Runnable::run;
    }

    public long elapsedMillis() {
        return nowNanos / 1_000_000;
    }

    /** Time passes, but no timer fires meanwhile. */
    public void stall(Duration length) {
        nowNanos += length.toNanos();
    }

    public void advance(Duration length) {
        finish(after(length), length.toNanos());
    }

    /** Fires timers until the future is complete. */
    public <T> T finish(CompletableFuture<T> future) {
        return finish(future, LONGEST_FINISH_NANOS);
    }

    private <T> T finish(CompletableFuture<T> future, long withinNanos) {
        long end = nowNanos + withinNanos;
        while (!future.isDone()) {
            assertThat(nowNanos).as("the future should have ended by now").isLessThanOrEqualTo(end);
            Alarm next = alarms.remove();
            nowNanos = Math.max(nowNanos, next.atNanos());
            next.action().run();
        }
        return future.join();
    }
}
