package io.longpole.engine.store;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One request's time for waiting on Redis. All its commands share one timeout, and the first that fails uses it up. Later
 * ones are still sent, but not waited for. So a slow, frozen or dead Redis costs a request one timeout, however many steps it
 * has. Its futures never fail: they have a fallback instead.
 */
public final class RedisTimeoutBudget {
    private final Listener listener;
    private final TimeoutBudget budget;
    private volatile boolean hasFailed;
    private final AtomicLong lastPollNanos = new AtomicLong();

    /** Hears how commands end. A full Redis refuses only writes, so those are told apart. */
    public interface Listener {
        Listener NONE = new Listener() {
            @Override
            public void succeeded(boolean isWrite) {}

            @Override
            public void failed(boolean isWrite, Throwable cause) {}
        };

        void succeeded(boolean isWrite);

        void failed(boolean isWrite, Throwable cause);
    }

    public RedisTimeoutBudget(Duration timeout, Scheduler scheduler, Listener listener) {
        this.listener = listener;
        this.budget = new TimeoutBudget(timeout, scheduler);
    }

    public boolean isSpent() {
        return hasFailed || budget.leftNanos() <= 0;
    }

    /** Waits for a command that works even in a full Redis. */
    public <T> CompletableFuture<T> read(CompletableFuture<T> command, T fallback) {
        return run(command, fallback, false);
    }

    /** The same for one that a full Redis refuses. */
    public <T> CompletableFuture<T> write(CompletableFuture<T> command, T fallback) {
        return run(command, fallback, true);
    }

    /** Waits for a command of which only the end matters. The future tells whether it succeeded. */
    public CompletableFuture<Boolean> tell(CompletableFuture<Void> command) {
        return read(command.thenApply(ended -> true), false);
    }

    /**
     * Like {@link #read}, for a question that is repeated while another broker calls a resource. Only the last one is
     * charged: during the others the request was waiting for the resource anyway.
     */
    public <T> CompletableFuture<T> poll(CompletableFuture<T> command, T fallback) {
        budget.refund(lastPollNanos.getAndSet(0));
        long before = budget.leftNanos();
        return read(command, fallback).whenComplete((item, failure) -> lastPollNanos.set(before - budget.leftNanos()));
    }

    /** Waits for a command that was sent under another budget, which reports its failure. */
    public <T> CompletableFuture<T> await(CompletableFuture<T> command, T fallback) {
        return isSpent()
                ? completedFuture(fallback)
                : budget.limit(command.copy()).exceptionally(late -> fallback);
    }

    /**
     * Makes the leader's waits for Redis count as this request's, since it waits for the leader's call. The leader is left no
     * more time than this request has, and after the call this request has no more than the leader.
     */
    public void join(RedisTimeoutBudget leader, CompletableFuture<?> call) {
        if (!call.isDone()) {
            leader.budget.shortenTo(budget.leftNanos());
            var unused = call.thenRun(() -> budget.shortenTo(leader.budget.leftNanos()));
        }
    }

    private <T> CompletableFuture<T> run(CompletableFuture<T> command, T fallback, boolean isWrite) {
        if (isSpent()) {
            var unused = command.exceptionally(failure -> fail(isWrite, failure, fallback));
            return completedFuture(fallback);
        }
        return budget.limit(command.copy()).handle((item, failure) -> {
            if (failure != null) {
                return fail(isWrite, failure, fallback);
            }
            listener.succeeded(isWrite);
            return item;
        });
    }

    private <T> T fail(boolean isWrite, Throwable failure, T fallback) {
        hasFailed = true;
        Throwable cause = failure.getCause();
        listener.failed(isWrite, failure instanceof CompletionException && cause != null ? cause : failure);
        return fallback;
    }
}
