package io.longpole.store;

import io.longpole.input.settings.Rate;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The suspensions and rate limits that hold for all brokers. */
public final class SharedLimits {
    private static final Script SUSPEND = Script.of("calls", "suspend");
    private static final Script PACE = Script.of("calls", "pace");

    private final Shards shards;

    public SharedLimits(Shards shards) {
        this.shards = shards;
    }

    /** Every shard is told, so that {@link FetchLocks#claim} learns of it with no round trip of its own. */
    public Uni<Void> suspend(String resource, Duration pause, String reason) {
        List<Uni<Void>> told = IntStream.range(0, shards.count())
                .mapToObj(index -> shards.get(index)
                        .run(SUSPEND, List.of(resource, pause.toMillis(), reason))
                        .replaceWithVoid())
                .toList();
        return shards.checked(Uni.join().all(told).andCollectFailures()).replaceWithVoid();
    }

    /**
     * Books a call under a rate.
     *
     * @return how long to wait before making it; empty, with nothing booked, if that is more than the caller's patience
     */
    public Uni<Optional<Duration>> book(String limit, Rate rate, Duration patience) {
        Shard home = shards.get(Math.floorMod(limit.hashCode(), shards.count()));
        return shards.checked(home.run(
                        PACE, List.of(limit, rate.calls(), rate.period().toMillis(), patience.toMillis())))
                .map(delay -> delay.toLong() < 0 ? Optional.empty() : Optional.of(Duration.ofMillis(delay.toLong())));
    }
}
