package io.longpole.broker.resource;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.fanout.Patience;
import io.longpole.input.settings.Rate;
import io.longpole.store.SharedLimits;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A rate that all brokers keep together, and that each keeps alone while Redis does not answer. Thread-safe. */
final class RateLimit {
    /** Calls that leave evenly spaced do not arrive so. */
    private static final Duration MARGIN = Duration.ofMillis(50);

    private final String name;
    private final Rate rate;
    private final SharedLimits shared;
    private final Clock clock;

    /** When this broker's last calls were made, or will be. */
    private final Deque<Long> ownCalls = new ArrayDeque<>();

    RateLimit(String name, Rate rate, SharedLimits shared, Clock clock) {
        this.name = name;
        this.rate = new Rate(rate.calls(), rate.period().plus(MARGIN));
        this.shared = shared;
        this.clock = clock;
    }

    /** Books a call, and tells how long it must wait. Empty, with nothing booked, if that would be too long. */
    CompletableFuture<Optional<Duration>> book(Duration longest, Patience patience) {
        if (patience.isSpent()) {
            return completedFuture(bookAlone(longest));
        }
        return patience.read(shared.book(name, rate, longest), Optional.empty()).thenApply(delay -> {
            delay.ifPresent(this::note);
            return delay.isEmpty() && patience.isSpent() ? bookAlone(longest) : delay;
        });
    }

    private synchronized Optional<Duration> bookAlone(Duration longest) {
        Duration delay = ownCalls.size() < rate.calls()
                ? Duration.ZERO
                : Duration.ofMillis(
                        Math.max(0, ownCalls.getFirst() + rate.period().toMillis() - clock.millis()));
        if (delay.compareTo(longest) > 0) {
            return Optional.empty();
        }
        note(delay);
        return Optional.of(delay);
    }

    private synchronized void note(Duration delay) {
        ownCalls.addLast(clock.millis() + delay.toMillis());
        if (ownCalls.size() > rate.calls()) {
            ownCalls.removeFirst();
        }
    }
}
