package io.longpole.manager.eviction;

import io.longpole.input.settings.Settings;
import io.longpole.store.CacheStore;
import io.longpole.store.service.StoreApplication;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.stream.IntStream;
import org.jboss.logging.Logger;

/** Runs a keeper for each shard for as long as the manager runs. */
@Singleton
class Keepers {
    private static final Logger LOG = Logger.getLogger(Keepers.class);

    private final CacheStore store;
    private final List<ShardKeeper> keepers;

    Keepers(CacheStore store, Settings settings, Clock clock) {
        this.store = store;
        this.keepers = IntStream.range(0, store.shardCount())
                .mapToObj(shard -> new ShardKeeper(shard, store, settings, clock))
                .toList();
    }

    void start(@Observes StoreApplication.Started started) {
        keepers.forEach(ShardKeeper::start);
        store.memoryPolicy().subscribe().with(Keepers::warnIfRedisEvicts, failure -> {});
    }

    void stop(@Observes ShutdownEvent shutdown) {
        keepers.forEach(ShardKeeper::stop);
        keepers.forEach(ShardKeeper::close);
    }

    private static void warnIfRedisEvicts(String policy) {
        if (!policy.isEmpty() && !policy.equals("noeviction")) {
            LOG.warnf("Redis has maxmemory-policy %s, and may delete keys whatever they cost; set noeviction", policy);
        }
    }
}
