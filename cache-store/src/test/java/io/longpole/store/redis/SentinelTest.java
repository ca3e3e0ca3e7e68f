package io.longpole.store.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SentinelTest extends ClientFixture {
    @AutoClose
    private static final TestRedisGroup redis = TestRedisGroup.sentinel();

    /** It comes first, since it needs all three sentinels. */
    @Test
    @Order(1)
    void theFirstSentinelIsOutvotedByTheOtherTwo() {
        try (var deposed = TestRedisGroup.standalone();
                var elected = TestRedisGroup.standalone()) {
            for (int i = 0; i < 3; i++) {
                TestRedisProcess named = (i == 0 ? deposed : elected).servers().get(0);
                redis.sentinels().get(i).ask(admin -> admin.sentinelMonitor("split", "127.0.0.1", named.port(), 2));
            }
            RedisClient client = client(redis.settingsWith(Map.of("sentinel-master", "split")));

            eventually().until(() -> count(client, "0") > 0 && hasCount(elected));
        }
    }

    private static boolean hasCount(TestRedisGroup group) {
        return group.servers().get(0).ask(admin -> admin.exists(key("0")));
    }

    @Test
    void aFrozenPrimaryIsLeftForItsReplicaThoughTheFirstSentinelIsDead() {
        RedisClient client = client(redis.settings());
        TestRedisProcess replica = redis.servers().get(1);
        eventually().until(() -> count(client, "0") > 0);
        eventually().until(() -> replica.ask(admin -> admin.exists(key("0"))));

        redis.sentinels().get(0).kill();
        redis.servers().get(0).freeze();

        int count = eventually().until(() -> count(client, "0"), any -> true);
        assertThat(count).isGreaterThan(1);
        assertThat(replica.<String>ask(admin -> admin.hget(key("0"), "count"))).isEqualTo(Integer.toString(count));
    }

    @Test
    void anUnknownMasterOrAMissingLoginIsNamed() {
        assertThatThrownBy(() -> count(client(redis.settingsWith(Map.of("sentinel-master", "other"))), "0"))
                .hasMessageContaining("knows no master named other");
        assertThatThrownBy(() ->
                        count(client(redis.settingsWith(Map.of("sentinel-user", "", "sentinel-password", ""))), "0"))
                .hasMessageContaining("NOAUTH");
    }
}
