package io.longpole.service;

import io.longpole.input.settings.ServiceStart;
import io.longpole.input.settings.Settings;
import io.longpole.store.CacheStore;
import io.longpole.store.Shards;
import io.longpole.store.SharedSpend;
import io.longpole.store.SharedSuspensions;
import io.longpole.store.redis.RedisClient;
import io.vertx.core.Vertx;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;

/** The beans that the broker and the manager share. */
@Singleton
class StoreBeans {
    @Produces
    @Singleton
    Settings settings() {
        return ServiceStart.settings();
    }

    @Produces
    @Singleton
    Clock clock() {
        return Clock.systemUTC();
    }

    @Produces
    @Singleton
    RedisClient redis(Vertx vertx, Settings settings) {
        return new RedisClient(
                vertx, settings.redis().access(), settings.redis().timeout());
    }

    void close(@Disposes RedisClient redis) {
        redis.close();
    }

    @Produces
    @Singleton
    Shards shards(RedisClient redis, Settings settings) {
        return new Shards(redis, settings.redis());
    }

    @Produces
    @Singleton
    SharedSuspensions suspensions(Shards shards) {
        return new SharedSuspensions(shards);
    }

    @Produces
    @Singleton
    CacheStore store(Shards shards, Settings settings) {
        return new CacheStore(shards, settings.cache().capacity());
    }

    @Produces
    @Singleton
    SharedSpend spend(Shards shards, Clock clock) {
        return new SharedSpend(shards, clock);
    }
}
