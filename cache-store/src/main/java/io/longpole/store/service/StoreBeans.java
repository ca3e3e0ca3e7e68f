package io.longpole.store.service;

import io.longpole.input.settings.ServiceStart;
import io.longpole.input.settings.Settings;
import io.longpole.store.CacheStore;
import io.longpole.store.Shards;
import io.quarkus.redis.client.RedisOptionsCustomizer;
import io.vertx.mutiny.redis.client.Redis;
import io.vertx.redis.client.ProtocolVersion;
import io.vertx.redis.client.RedisOptions;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The beans that the broker and the manager share, and the tuning of their Redis client. */
@Singleton
class StoreBeans implements RedisOptionsCustomizer {
    /** Each shard's manager blocks one connection on the stream; these are for everything else. */
    private static final int CONNECTIONS = 32;

    private static final int WAITING_COMMANDS = 8_192;
    private static final int CONNECT_TIMEOUT_MILLIS = 2_000;
    /** Frees the connections that hang on a frozen Redis. */
    private static final int IDLE_TIMEOUT_SECONDS = 10;

    @Override
    public void customize(String clientName, RedisOptions options) {
        var redis = settings().redis();
        options.setEndpoints(List.of(redis.url().reveal()))
                .setPreferredProtocolVersion(ProtocolVersion.RESP2)
                .setMaxPoolSize(CONNECTIONS + redis.shards())
                .setMaxPoolWaiting(WAITING_COMMANDS)
                .setPoolCleanerInterval(1_000)
                .setPoolRecycleTimeout(IDLE_TIMEOUT_SECONDS * 1_000 / 2);
        options.getNetClientOptions()
                .setConnectTimeout(CONNECT_TIMEOUT_MILLIS)
                .setIdleTimeout(IDLE_TIMEOUT_SECONDS)
                .setIdleTimeoutUnit(TimeUnit.SECONDS)
                .setHostnameVerificationAlgorithm("HTTPS");
    }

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
    Shards shards(Redis redis, Settings settings) {
        return new Shards(redis.getDelegate(), settings.redis());
    }

    @Produces
    @Singleton
    CacheStore store(Shards shards, Settings settings) {
        return new CacheStore(shards, settings.cache().capacity());
    }
}
