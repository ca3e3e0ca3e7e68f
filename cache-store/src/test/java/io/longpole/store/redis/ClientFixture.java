package io.longpole.store.redis;

import io.longpole.input.settings.RedisSettings;
import io.longpole.store.TestRedis;
import io.longpole.store.TestRedisProcess;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;

abstract class ClientFixture {
    final Vertx vertx = Vertx.vertx();
    private final List<RedisClient> clients = new ArrayList<>();

    @AfterEach
    void close() {
        clients.forEach(RedisClient::close);
        result(vertx.close());
    }

    RedisClient client(Map<String, String> values) {
        RedisSettings settings = TestRedis.settings(values);
        var client = new RedisClient(vertx, settings.access(), settings.timeout());
        clients.add(client);
        return client;
    }

    /** Raises a counter under a hash tag, and returns it. */
    static int count(RedisClient client, String tag) {
        return result(client.channel(tag).send(Request.cmd(Command.HINCRBY, key(tag), "count", 1)))
                .toInteger();
    }

    static Future<Response> lookUp(RedisClient client, String tag) {
        return client.channel(tag).send(Request.cmd(Command.HMGET, key(tag), "count"));
    }

    static String key(String tag) {
        return "lp:{" + tag + "}:test";
    }

    static <T> T result(Future<T> future) {
        return future.toCompletionStage()
                .toCompletableFuture()
                .orTimeout(TestRedisProcess.MAX_WAIT.toSeconds(), TimeUnit.SECONDS)
                .join();
    }

    static ConditionFactory eventually() {
        return Awaitility.await()
                .atMost(TestRedisProcess.MAX_WAIT)
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(CompletionException.class);
    }
}
