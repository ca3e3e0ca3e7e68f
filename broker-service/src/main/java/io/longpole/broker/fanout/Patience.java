package io.longpole.broker.fanout;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.store.service.Outage;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.LongSupplier;

/**
 * One request's patience with Redis. All its commands share one timeout, and the first that fails uses it up. Later ones are
 * still sent, but not waited for. So a slow, frozen or dead Redis costs a request one timeout, however many steps it has.
 */
public final class Patience {
    /** While only some shards are down, one command fails and the next works, which would flood the log. */
    private static final Duration QUIET = Duration.ofSeconds(30);

    private final Source source;
    private final TimeoutBudget budget;
    private volatile boolean hasFailed;
    private volatile long lastPollNanos;

    /** What all requests share. */
    public static final class Source {
        private final Duration timeout;
        private final Timers timers;
        private final LongSupplier nanoTime;
        private final Counter failures;
        private final Outage reads = new Outage("Reading from Redis", QUIET);
        private final Outage writes = new Outage("Writing to Redis", QUIET);

        public Source(Duration timeout, Timers timers, MeterRegistry metrics) {
            this(timeout, timers, System::nanoTime, metrics);
        }

        Source(Duration timeout, Timers timers, LongSupplier nanoTime, MeterRegistry metrics) {
            this.timeout = timeout;
            this.timers = timers;
            this.nanoTime = nanoTime;
            this.failures = Counter.builder("longpole.redis.failures")
                    .description("Redis commands that failed or were late")
                    .register(metrics);
        }

        public Patience fresh() {
            return new Patience(this);
        }
    }

    private Patience(Source source) {
        this.source = source;
        this.budget = new TimeoutBudget(source.timeout, source.timers, source.nanoTime);
    }

    public boolean isSpent() {
        return hasFailed || budget.leftNanos() <= 0;
    }

    /** Runs a command that works even in a full Redis. The future never fails: it has the fallback instead. */
    public <T> CompletableFuture<T> read(Uni<T> command, T fallback) {
        return run(command, fallback, source.reads);
    }

    /** The same for one that a full Redis refuses, so that the log tells the two faults apart. */
    public <T> CompletableFuture<T> write(Uni<T> command, T fallback) {
        return run(command, fallback, source.writes);
    }

    /** Runs a command of which only the end matters. The future tells whether it succeeded. */
    public CompletableFuture<Boolean> tell(Uni<Void> command) {
        return read(command.replaceWith(true), false);
    }

    /**
     * Like {@link #read}, for a question that is repeated while another broker calls a resource. Only the last one is
     * charged: during the others the request was waiting for the resource anyway.
     */
    public <T> CompletableFuture<T> poll(Uni<T> command, T fallback) {
        budget.refund(lastPollNanos);
        long before = budget.leftNanos();
        return read(command, fallback).whenComplete((item, failure) -> lastPollNanos = before - budget.leftNanos());
    }

    /** Waits for a command that another patience has sent, and whose failure that one reports. */
    public <T> CompletableFuture<T> await(CompletableFuture<T> command, T fallback) {
        return isSpent()
                ? completedFuture(fallback)
                : budget.limit(command.copy()).exceptionally(late -> fallback);
    }

    /**
     * Makes the leader's waits for Redis count as this request's, since it waits for the leader's call. The leader is left no
     * more time than this request has, and after the call this request has no more than the leader.
     */
    void join(Patience leader, CompletableFuture<?> call) {
        if (!call.isDone()) {
            leader.budget.shortenTo(budget.leftNanos());
            var unused = call.thenRun(() -> budget.shortenTo(leader.budget.leftNanos()));
        }
    }

    private <T> CompletableFuture<T> run(Uni<T> command, T fallback, Outage outage) {
        if (isSpent()) {
            command.subscribe().with(item -> {}, failure -> fail(failure, outage));
            return completedFuture(fallback);
        }
        var reply = new CompletableFuture<T>();
        command.subscribe().with(reply::complete, reply::completeExceptionally);
        return budget.limit(reply).handle((item, failure) -> {
            if (failure == null) {
                outage.end();
                return item;
            }
            Throwable cause = failure.getCause();
            fail(failure instanceof CompletionException && cause != null ? cause : failure, outage);
            return fallback;
        });
    }

    private void fail(Throwable failure, Outage outage) {
        hasFailed = true;
        source.failures.increment();
        outage.begin(failure);
    }
}
