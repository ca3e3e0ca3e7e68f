package io.longpole.store;

import io.longpole.input.settings.Rate;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The rate limits that hold for all brokers. */
final class SharedLimits {
    private static final Script PACE = Script.of("calls", "pace");

    private final Shards shards;

    SharedLimits(Shards shards) {
        this.shards = shards;
    }

    /**
     * Books a call under a rate.
     *
     * @return how long to wait before making it; empty, with nothing booked, if that is more than {@code maxWait}
     */
    Uni<Optional<Duration>> book(String limit, Rate rate, Duration maxWait) {
        Shard home = shards.get(Math.floorMod(limit.hashCode(), shards.count()));
        return shards.checked(home.run(
                        PACE, List.of(limit, rate.calls(), rate.period().toMillis(), maxWait.toMillis())))
                .map(delay -> delay.toLong() < 0 ? Optional.empty() : Optional.of(Duration.ofMillis(delay.toLong())));
    }
}
