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
public final class ManagerMembership {
    private static final Script RENEW = Script.of("attend");

    private final Shards shards;
    private final String name;

    /** The longest-serving managers get the odd shards, so a newcomer takes no more from them than it must. */
    public ManagerMembership(Shards shards, Instant started) {
        this.shards = shards;
        this.name = HexFormat.of().toHexDigits(started.toEpochMilli()) + Shard.randomToken();
    }

    /** Counts this manager as present for as long as a lease lasts, and returns its quota of shards. */
    public Uni<Integer> renew() {
        return renew(ShardLease.LEASE_MILLIS).map(present -> {
            long rank = present.stream()
                    .filter(other -> other.toString().compareTo(name) < 0)
                    .count();
            int count = shards.count();
            return count / present.size() + (rank < count % present.size() ? 1 : 0);
        });
    }

    public Uni<Void> leave() {
        return renew(0).replaceWithVoid();
    }

    private Uni<Response> renew(long millis) {
        Shard first = shards.get(0);
        return first.run(RENEW, List.of(first.key("managers"), name, millis));
    }
}
