package io.longpole.store;

import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;

/**
 * One manager's place in the list of those that run. The list only tells each how many shards to take: the leases alone
 * decide who may evict, so a wrong list does no harm.
 */
public final class Roster {
    private static final Script ATTEND = Script.of("attend");

    private final Shards shards;
    private final String name;

    /** The longest-serving managers get the odd shards, so a newcomer takes no more from them than it must. */
    public Roster(Shards shards, Instant started) {
        this.shards = shards;
        this.name = HexFormat.of().toHexDigits(started.toEpochMilli()) + Shard.randomToken();
    }

    /** Counts this manager as present for as long as a lease lasts, and returns how many shards are its due. */
    public Uni<Integer> attend() {
        return attend(ShardLease.LEASE_MILLIS).map(present -> {
            long rank = present.stream()
                    .filter(other -> other.toString().compareTo(name) < 0)
                    .count();
            int count = shards.count();
            return count / present.size() + (rank < count % present.size() ? 1 : 0);
        });
    }

    public Uni<Void> leave() {
        return attend(0).replaceWithVoid();
    }

    private Uni<Response> attend(long millis) {
        Shard first = shards.get(0);
        return first.run(ATTEND, List.of(first.key("managers"), name, millis));
    }
}
