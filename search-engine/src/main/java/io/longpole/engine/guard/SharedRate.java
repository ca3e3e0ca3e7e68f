package io.longpole.engine.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.store.Booking;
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
    private final String name;
    private final Rate rate;
    private final StoreAccess access;

    /** When this broker's last calls were made, or will be. */
    private final Deque<Long> ownCalls = new ArrayDeque<>();

    SharedRate(String name, Rate rate, StoreAccess access) {
        this.name = name;
        this.rate = rate;
        this.access = access;
    }

    /** Books a call, unless it would have to wait too long. */
    CompletableFuture<Booking> book(Duration longest, RedisTimeoutBudget redis) {
        if (redis.isSpent()) {
            return completedFuture(bookAlone(longest));
        }
        return redis.read(access.store().book(name, rate, longest).thenApply(Optional::of), Optional.<Booking>empty())
                .thenApply(shared -> shared.map(this::note).orElseGet(() -> bookAlone(longest)));
    }

    private synchronized Booking bookAlone(Duration longest) {
        Duration delay = ownCalls.size() < rate.calls()
                ? Duration.ZERO
                : Duration.ofMillis(Math.max(
                        0,
                        ownCalls.getFirst()
                                + rate.period().toMillis()
                                - access.scheduler().currentTimeMillis()));
        return note(Booking.within(longest, delay));
    }

    private synchronized Booking note(Booking booking) {
        if (booking.isBooked()) {
            ownCalls.addLast(
                    access.scheduler().currentTimeMillis() + booking.delay().toMillis());
            if (ownCalls.size() > rate.calls()) {
                ownCalls.removeFirst();
            }
        }
        return booking;
    }
}
