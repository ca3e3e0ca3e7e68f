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
        return Multi.createFrom()
                .range(0, settings.shards())
                .onItem()
                .transformToUniAndConcatenate(index -> new Shard(redis, settings, index).run(PROBE, List.of()))
                .onItem()
                .ignoreAsUni();
    }
}
