package io.longpole.store;

import static io.longpole.store.TestRedisProcess.MAX_WAIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import redis.clients.jedis.Jedis;

class StoreProbeTest {
    private static Vertx vertx;
    private static TestRedisGroup redis;
    private static TestRedisProcess server;

    @BeforeAll
    static void start() {
        vertx = Vertx.vertx();
        redis = TestRedisGroup.standalone();
        server = redis.servers().get(0);
    }

    @AfterAll
    static void stop() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
        redis.close();
    }

    @BeforeEach
    void empty() {
        server.ask(Jedis::flushAll);
    }

    @Test
    void anEmptyOrMatchingStorePassesAndNothingIsWritten() {
        server.ask(admin -> admin.hset("lp:{1}:state", Map.of("format", "1", "shards", "3")));
        List<String> before = changes();

        probe(redis.settingsWith(Map.of("shards", "3")));

        assertThat(changes()).hasSize(1).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"0, 2, 3, has format 2", "0, 1, 4, the store in Redis has 4", "2, 1, 8, the store in Redis has 8"})
    void anotherLayoutInAnyShardFails(int shard, String format, String shards, String cause) {
        server.ask(admin -> admin.hset("lp:{" + shard + "}:state", Map.of("format", format, "shards", shards)));

        assertFails(Map.of("shards", "3"), cause);
        assertThat(server.<Long>ask(Jedis::dbSize)).isOne();
    }

    @ParameterizedTest
    @CsvSource({"password, wrong, WRONGPASS", "user, nobody, WRONGPASS", "prefix, other, NOPERM", "ca-file, '', cert"})
    void aWrongSettingFailsWithItsCause(String setting, String value, String cause) {
        assertFails(Map.of(setting, value), cause);
    }

    @Test
    void aMissingClientCertificateFails() {
        assertFails(Map.of("cert-file", "", "key-file", ""), "cert-file");
    }

    @Test
    void aMissingLoginFails() {
        assertFails(Map.of("user", "", "password", ""), "NOAUTH");
    }

    @Test
    void aUrlWithoutTlsFailsWhereRedisWantsIt() {
        assertFails(
                Map.of("url", server.url().replace("rediss", "redis"), "ca-file", "", "cert-file", "", "key-file", ""),
                ":" + server.port());
    }

    @Test
    void aUserWhoMayNotRunScriptsFails() {
        server.ask(admin -> admin.aclSetUser("no-scripts", "on", ">pw", "~*", "+@all", "-@scripting"));

        assertFails(Map.of("user", "no-scripts", "password", "pw"), "NOPERM");
    }

    @Test
    void aUserWhoMayNotWriteFailsWhereTheServerCanTell() {
        server.ask(admin -> admin.aclSetUser("reader", "on", ">pw", "~*", "+@all", "-@write"));
        Map<String, String> login = Map.of("user", "reader", "password", "pw");

        if (server.ask(admin -> admin.info("server")).contains("redis_version:6.")) {
            assertThatNoException().isThrownBy(() -> probe(redis.settingsWith(login)));
        } else {
            assertFails(login, "may not write");
        }
    }

    @Test
    void aReplicaFailsAndSoDoesAServerThatIsDown() {
        try (var replica = new TestRedisProcess(List.of("replicaof 127.0.0.1 " + server.port()))) {
            Map<String, String> settings = Map.of("url", replica.url());
            assertThatThrownBy(() -> probe(settings)).hasMessageContaining("is a replica");

            replica.kill();

            assertThatThrownBy(() -> probe(settings)).hasMessageContaining("refused");
        }
    }

    @Test
    void aClusterPassesOnlyWhileEveryShardsNodeIsUp() {
        try (TestRedisGroup cluster = TestRedisGroup.cluster(false)) {
            Map<String, String> settings = cluster.settingsWith(Map.of("shards", "8"));
            probe(settings);

            TestRedisProcess last = cluster.servers().get(2);
            last.kill();

            assertThatThrownBy(() -> probe(settings)).hasMessageContaining(":" + last.port());
        }
    }

    private static void assertFails(Map<String, String> changes, String cause) {
        assertThatThrownBy(() -> probe(redis.settingsWith(changes))).hasMessageContaining(cause);
    }

    private static void probe(Map<String, String> values) {
        RedisSettings settings = TestRedis.settings(values);
        try (var client = new RedisClient(vertx, settings.access(), Duration.ofSeconds(30))) {
            StoreProbe.run(client, settings).await().atMost(MAX_WAIT);
        }
    }

    private static List<String> changes() {
        return server.ask(admin -> admin.info("persistence"))
                .lines()
                .filter(line -> line.startsWith("rdb_changes_since_last_save"))
                .toList();
    }
}
