package io.longpole.engine.store;

import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;

/**
 * One timeout for several waits. Its time runs while any of them is open, so waits that overlap count once, and when it is
 * over they all fail. Thread-safe.
 */
final class TimeoutBudget {
    /**
     * The time is counted out in steps on the event loop. A broker that stalls, as a cold JVM does, loses one step and does
     * not take its own slowness for Redis's.
     */
    private static final int STEPS = 8;

    private final Duration timeout;
    private final Scheduler scheduler;
    private final List<CompletableFuture<?>> waits = new ArrayList<>(1);
    private long leftNanos;
    private long stepStartNanos;
    private long stepNanos;
    private Runnable cancelStep = () -> {};

    /** Tells the step under way from one whose timer was called off too late. */
    private int stepNumber;

    TimeoutBudget(Duration timeout, Scheduler scheduler) {
        this.timeout = timeout;
        this.scheduler = scheduler;
        this.leftNanos = timeout.toNanos();
    }

    synchronized long leftNanos() {
        return leftNanos - (waits.isEmpty() ? 0 : usedOfStep());
    }

    /** Returns a future that ends as the given one does, unless the time is over first. By then the wait has been charged. */
    <T> CompletableFuture<T> limit(CompletableFuture<T> reply) {
        if (reply.isDone()) {
            return reply;
        }
        synchronized (this) {
            waits.add(reply);
            if (waits.size() == 1) {
                startStep();
            }
        }
        return reply.whenComplete((item, failure) -> end(reply));
    }

    synchronized void shortenTo(long nanos) {
        if (nanos < leftNanos()) {
            leftNanos = nanos;
            if (!waits.isEmpty()) {
                cancelStep.run();
                startStep();
            }
        }
    }

    synchronized void refund(long nanos) {
        leftNanos += nanos;
    }

    private synchronized void end(CompletableFuture<?> reply) {
        if (waits.removeIf(wait -> wait == reply) && waits.isEmpty()) {
            cancelStep.run();
            stepNumber++;
            leftNanos -= usedOfStep();
        }
    }

    private long usedOfStep() {
        return Math.min(stepNanos, scheduler.nanoTime() - stepStartNanos);
    }

    private void startStep() {
        int number = ++stepNumber;
        stepStartNanos = scheduler.nanoTime();
        stepNanos = Math.min(leftNanos, timeout.toNanos() / STEPS);
        cancelStep = scheduler.schedule(
                Duration.ofNanos(stepNanos),
                // Outside the lock, as each failure runs the rest of a request.
                () -> endStep(number)
                        .forEach(wait -> wait.completeExceptionally(
                                new TimeoutException("no answer within " + timeout.toMillis() + " ms"))));
    }

    /** Returns the waits whose time is over. */
    private synchronized List<CompletableFuture<?>> endStep(int number) {
        if (number != stepNumber) {
            return List.of();
        }
        leftNanos -= stepNanos;
        if (leftNanos > 0) {
            startStep();
            return List.of();
        }
        List<CompletableFuture<?>> late = List.copyOf(waits);
        waits.clear();
        return late;
    }
}
