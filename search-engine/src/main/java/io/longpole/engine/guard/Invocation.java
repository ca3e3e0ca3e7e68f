package io.longpole.engine.guard;

import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.time.Scheduler;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.ResourceSettings;
import java.time.Duration;

/**
 * One call on its way through the guards, which see it one at a time. It may queue for at most the resource's {@code wait}.
 * From its first attempt on it has the {@code timeout}, and queues no more.
 */
final class Invocation {
    final UpstreamQuery query;

    final Caller caller;
    final RedisTimeoutBudget redis;

    private final Duration timeout;
    private final Scheduler scheduler;
    private long deadlineNanos;
    private boolean hasBegun;

    Invocation(
            UpstreamQuery query,
            Caller caller,
            RedisTimeoutBudget redis,
            ResourceSettings resource,
            Scheduler scheduler) {
        this.query = query;
        this.caller = caller;
        this.redis = redis;
        this.timeout = resource.timeout();
        this.scheduler = scheduler;
        this.deadlineNanos = scheduler.nanoTime() + resource.waitLimit().toNanos();
    }

    Duration queueTimeLeft() {
        return hasBegun ? Duration.ZERO : timeLeft();
    }

    /** Returns the time that the attempt has. */
    Duration beginAttempt() {
        if (!hasBegun) {
            hasBegun = true;
            deadlineNanos = scheduler.nanoTime() + timeout.toNanos();
        }
        return timeLeft();
    }

    Duration timeLeft() {
        return Duration.ofNanos(Math.max(0, deadlineNanos - scheduler.nanoTime()));
    }
}
