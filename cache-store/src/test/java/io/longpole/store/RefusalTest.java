package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import io.longpole.store.redis.RefusedException;
import io.vertx.core.Vertx;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a service's look at the store takes for a refusal, which waiting will not mend. */
class RefusalTest {
    @AutoClose
    private static final TestRedisGroup redis = TestRedisGroup.standalone();

    @ParameterizedTest
    @CsvSource({"password, hunter2", "user, nobody", "prefix, not-ours", "ca-file, ''"})
    void aWrongSettingIsARefusal(String setting, String value) {
        assertThat(failureWith(Map.of(setting, value))).matches(RefusedException::isRefusal);
    }

    @Test
    void soIsNoLoginAtAll() {
        assertThat(failureWith(Map.of("user", "", "password", ""))).matches(RefusedException::isRefusal);
    }

    @ParameterizedTest
    @CsvSource({"-@scripting", "-@write"})
    void soIsAMissingRight(String right) {
        assertThat(failureWith(Map.of())).isNull();
        String password = ">" + TestRedisGroup.PASSWORD;
        redis.servers().get(0).ask(admin -> admin.aclSetUser("weak", "on", password, "~*", "+@all", right));

        assertThat(failureWith(Map.of("user", "weak"))).matches(RefusedException::isRefusal);
    }

    @Test
    void aDeadRedisIsNone() {
        try (var other = TestRedisGroup.standalone()) {
            other.servers().get(0).kill();

            assertThat(failureWith(other.settings()))
                    .hasMessageContaining("Connection refused")
                    .matches(failure -> !RefusedException.isRefusal(failure));
        }
    }

    private static Throwable failureWith(Map<String, String> changes) {
        RedisSettings settings = TestRedis.settings(redis.settingsWith(changes));
        Vertx vertx = Vertx.vertx();
        try (var client = new RedisClient(vertx, settings.access(), TestRedisProcess.MAX_WAIT)) {
            return catchThrowable(() -> StoreFixture.await(new Shards(client, settings).refresh()));
        } finally {
            vertx.close().toCompletionStage().toCompletableFuture().join();
        }
    }
}
