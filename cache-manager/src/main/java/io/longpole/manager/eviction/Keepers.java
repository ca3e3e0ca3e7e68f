package io.longpole.manager.eviction;

import io.longpole.input.settings.Settings;
import io.longpole.manager.training.PolicyFactory;
import io.longpole.manager.training.Warmer;
import io.longpole.store.CacheStore;
import io.longpole.store.service.StoreApplication;
import io.quarkus.runtime.ShutdownEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.logging.Logger;

/** Runs a keeper for each shard for as long as the manager runs. */
@Singleton
class Keepers {
    private static final Logger LOG = Logger.getLogger(Keepers.class);

    private final CacheStore store;
    private final Settings settings;
    private final Vertx vertx;
    private final Clock clock;
    private final List<ShardKeeper> keepers = new CopyOnWriteArrayList<>();

    Keepers(CacheStore store, Settings settings, Vertx vertx, Clock clock) {
        this.store = store;
        this.settings = settings;
        this.vertx = vertx;
        this.clock = clock;
    }

    void start(@Observes StoreApplication.Started started) {
        var policies = new PolicyFactory(settings, store);
        var warmer = new Warmer(settings, policies, vertx);
        for (int shard = 0; shard < store.shardCount(); shard++) {
            keepers.add(new ShardKeeper(shard, store, settings, policies, warmer, clock).start());
        }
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
