package io.longpole.broker.fanout;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.store.service.Outage;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * One request's patience with Redis. The first command that fails or is late uses it up. Later ones are still sent, but
 * not waited for, so a dead or frozen Redis costs a request one timeout, however many steps it has.
 */
public final class Patience {
    /**
     * The timeout is counted out in steps on the event loop. A broker that stalls, as a cold JVM does, loses one step and
     * does not take its own slowness for Redis's.
     */
    private static final int STEPS = 4;

    /** While only some shards are down, one command fails and the next works, which would flood the log. */
    private static final Duration QUIET = Duration.ofSeconds(30);

    private final Source source;
    private volatile boolean isSpent;

    /** What all requests share. */
    public static final class Source {
        private final Duration step;
        private final Timers timers;
        private final Counter failures;
        private final Outage reads = new Outage("Reading from Redis", QUIET);
        private final Outage writes = new Outage("Writing to Redis", QUIET);

        public Source(Duration timeout, Timers timers, MeterRegistry metrics) {
            this.step = timeout.dividedBy(STEPS);
            this.timers = timers;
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
    }

    public boolean isSpent() {
        return isSpent;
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

    private <T> CompletableFuture<T> run(Uni<T> command, T fallback, Outage outage) {
        boolean isAwaited = !isSpent;
        var reply = new CompletableFuture<T>();
        command.subscribe().with(reply::complete, reply::completeExceptionally);
        countDown(reply, STEPS);
        CompletableFuture<T> handled = reply.handle((item, failure) -> {
            if (failure == null) {
                outage.end();
                return item;
            }
            isSpent = true;
            source.failures.increment();
            outage.begin(failure);
            return fallback;
        });
        return isAwaited ? handled : completedFuture(fallback);
    }

    private void countDown(CompletableFuture<?> reply, int steps) {
        if (steps == 0) {
            reply.completeExceptionally(new IllegalStateException(
                    "no answer within " + source.step.multipliedBy(STEPS).toMillis() + " ms"));
        } else if (!reply.isDone()) {
            Runnable cancel = source.timers.schedule(source.step, () -> countDown(reply, steps - 1));
            var unused = reply.whenComplete((item, failure) -> cancel.run());
        }
    }
}
