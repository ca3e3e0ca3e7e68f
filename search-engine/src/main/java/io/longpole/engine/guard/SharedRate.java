package io.longpole.engine.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.StoreAccess;
import io.longpole.input.settings.Rate;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A rate that all brokers keep together, and that each keeps alone while Redis does not answer. Thread-safe. */
final class SharedRate {
    /** Calls that leave evenly spaced do not arrive so. */
    private static final Duration MARGIN = Duration.ofMillis(50);

    private final String name;
    private final Rate rate;
    private final StoreAccess access;

    /** When this broker's last calls were made, or will be. */
    private final Deque<Long> ownCalls = new ArrayDeque<>();

    SharedRate(String name, Rate rate, StoreAccess access) {
        this.name = name;
        this.rate = new Rate(rate.calls(), rate.period().plus(MARGIN));
        this.access = access;
    }

    /** Books a call, and tells how long it must wait. Empty, with nothing booked, if that would be too long. */
    CompletableFuture<Optional<Duration>> book(Duration longest, RedisTimeoutBudget redis) {
        if (redis.isSpent()) {
            return completedFuture(bookAlone(longest));
        }
        return redis.read(access.store().book(name, rate, longest), Optional.empty())
                .thenApply(delay -> {
                    delay.ifPresent(this::note);
                    return delay.isEmpty() && redis.isSpent() ? bookAlone(longest) : delay;
                });
    }

    private synchronized Optional<Duration> bookAlone(Duration longest) {
        Duration delay = ownCalls.size() < rate.calls()
                ? Duration.ZERO
                : Duration.ofMillis(Math.max(
                        0,
                        ownCalls.getFirst()
                                + rate.period().toMillis()
                                - access.scheduler().currentTimeMillis()));
        if (delay.compareTo(longest) > 0) {
            return Optional.empty();
        }
        note(delay);
        return Optional.of(delay);
    }

    private synchronized void note(Duration delay) {
        ownCalls.addLast(access.scheduler().currentTimeMillis() + delay.toMillis());
        if (ownCalls.size() > rate.calls()) {
            ownCalls.removeFirst();
        }
    }
}
