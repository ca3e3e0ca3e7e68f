package io.longpole.store;

import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;

/** Finds out whether the services could use a store, without writing to it. */
public final class StoreProbe {
    private static final Script PROBE = Script.alone("probe");

    private StoreProbe() {}

    /** Fails with the cause for the first shard that cannot be used. An empty Redis can be. */
    public static Uni<Void> run(RedisClient redis, RedisSettings settings) {
        int shards = settings.shards();
        return Multi.createFrom()
                .range(0, shards)
                .onItem()
                .transformToUniAndConcatenate(
                        index -> Shard.unguarded(redis, settings, index, shards, Integer.toString(shards))
                                .run(PROBE, List.of()))
                .onItem()
                .ignoreAsUni();
    }
}
