package io.longpole.store;

import io.longpole.engine.store.Booking;
import io.longpole.input.settings.Rate;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.List;

/** The rate limits that hold for all brokers. */
final class SharedLimits {
    private static final Script PACE = Script.of("calls", "pace");

    private final Shards shards;

    SharedLimits(Shards shards) {
        this.shards = shards;
    }

    /** Books a call under a rate, unless it would have to wait too long. */
    Uni<Booking> book(String limit, Rate rate, Duration maxWait) {
        Shard home = shards.get(Math.floorMod(limit.hashCode(), shards.count()));
        return shards.checked(home.run(
                        PACE, List.of(limit, rate.calls(), rate.period().toMillis(), maxWait.toMillis())))
                .map(delay -> Booking.within(maxWait, Duration.ofMillis(delay.toLong())));
    }
}
