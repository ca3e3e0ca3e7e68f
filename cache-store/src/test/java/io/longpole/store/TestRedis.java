package io.longpole.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.StoredEntry;
import io.longpole.input.settings.RedisSettings;
import io.longpole.input.settings.Settings;
import io.longpole.store.redis.RedisClient;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real Redis for one test class. The executable is that of {@link TestRedisProcess}. */
public final class TestRedis implements BeforeAllCallback, AfterAllCallback {
    private TestRedisProcess server;
    private Vertx vertx;
    private RedisClient client;

    @Override
    public void beforeAll(ExtensionContext context) {
        server = new TestRedisProcess(List.of());
        vertx = Vertx.vertx();
        client = new RedisClient(vertx, settings(Map.of("url", url())).access(), Duration.ofSeconds(30));
    }

    @Override
    public void afterAll(ExtensionContext context) {
        client.close();
        vertx.close().toCompletionStage().toCompletableFuture().join();
        stop();
    }

    public void start() {
        server.start();
    }

    public void stop() {
        server.kill();
    }

    public Vertx vertx() {
        return vertx;
    }

    public String url() {
        return server.url();
    }

    public CacheStore store(int shards, Capacity capacity) {
        return new CacheStore(shards(shards), capacity);
    }

    public Shards shards(int count) {
        return new Shards(client, settings(Map.of("url", url(), "shards", Integer.toString(count))));
    }

    public Reshard reshard() {
        return new Reshard(client, settings(Map.of("url", url())));
    }

    /** What the services would make of these values under {@code longpole.redis}. */
    public static RedisSettings settings(Map<String, String> values) {
        var environment = new HashMap<>(Map.of("LONGPOLE_RESOURCES_A_TYPE", "mock"));
        values.forEach((name, value) -> environment.put(
                "LONGPOLE_REDIS_" + name.toUpperCase(Locale.ROOT).replace('-', '_'), value));
        return Settings.load(Optional.empty(), environment).redis();
    }

    public Response call(String command, Object... arguments) {
        return client.channel("0")
                .send(Request.cmd(Command.create(command), arguments))
                .toCompletionStage()
                .toCompletableFuture()
                .join();
    }

    public List<String> strings(String command, Object... arguments) {
        var strings = new ArrayList<String>();
        call(command, arguments).forEach(item -> strings.add(item.toString()));
        return strings;
    }

    /** The bodies that are really there, whatever the counters say. */
    public long countEntries() {
        return strings("KEYS", "*:q:*").stream()
                .flatMap(key -> strings("HKEYS", key).stream())
                .filter(field -> field.startsWith("b:"))
                .count();
    }

    public static StoredEntry entry(String resource, int latencyMillis, int bytes, long expiresAtMillis) {
        long version = ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
        return new StoredEntry(
                new EntryHeader(resource, version, bytes, latencyMillis * 1_000L, 0, 1, expiresAtMillis, "print"),
                ByteBuffer.wrap(("answer of " + resource).getBytes(UTF_8)));
    }
}
