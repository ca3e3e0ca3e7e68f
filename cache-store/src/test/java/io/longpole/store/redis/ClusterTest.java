package io.longpole.store.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import redis.clients.jedis.Jedis;

/** The tags 3, 1 and 0 start on the first, second and third node. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterTest extends ClientFixture {
    @AutoClose
    private static final TestRedisGroup redis = TestRedisGroup.cluster(false);

    private final RedisClient client = client(redis.settings());

    @Test
    @Order(1)
    void sixtyFourShardsSpreadEvenlyOverThreeNodes() {
        IntStream.range(0, 64).forEach(shard -> count(client, Integer.toString(shard)));

        assertThat(redis.servers()).allSatisfy(node -> {
            assertThat(node.ask(Jedis::dbSize)).isBetween(21L, 22L);
            assertThat(node.<String>ask(admin -> admin.info("errorstats"))).doesNotContain("MOVED");
        });
    }

    @Test
    @Order(2)
    void aSlotIsFollowedWhileAndAfterItMoves() {
        TestRedisProcess from = redis.servers().get(0);
        TestRedisProcess to = redis.servers().get(1);
        String tag = "b";
        int slot = ClusterTopology.slotOf(tag);
        String target = to.ask(Jedis::clusterMyId);
        Request script = Request.cmd(Command.EVAL, "return redis.call('HGET', KEYS[1], 'count')", 1, key(tag));
        to.ask(admin -> admin.clusterSetSlotImporting(slot, from.ask(Jedis::clusterMyId)));
        from.ask(admin -> admin.clusterSetSlotMigrating(slot, target));

        assertThat(count(client, tag)).isEqualTo(1);
        assertThat(result(lookUp(client, tag))).hasToString("[1]");
        assertThatThrownBy(() -> result(client.channel(tag).send(script))).hasMessageContaining("moving slot " + slot);

        to.ask(admin -> admin.clusterSetSlotNode(slot, target));
        from.ask(admin -> admin.clusterSetSlotNode(slot, target));
        assertThat(result(client.channel(tag).send(script))).hasToString("1");
    }

    @Test
    @Order(3)
    void aClusterTakenForOneRedisIsNamed() {
        RedisClient mistaken = client(redis.settingsWith(
                Map.of("mode", "standalone", "url", redis.servers().get(0).url())));

        assertThatThrownBy(() -> count(mistaken, "0")).hasMessageContaining("set longpole.redis.mode to cluster");
    }

    @Test
    @Order(4)
    void theOtherNodesServeWhileOneIsFrozenAndThenDead() {
        TestRedisProcess seed = redis.servers().get(0);
        int before = count(client, "1");

        seed.freeze();
        var stuck = lookUp(client, "3");
        assertThat(count(client, "1")).isEqualTo(before + 1);
        assertThatThrownBy(() -> result(stuck)).hasMessageContaining("has not answered");

        seed.kill();
        assertThat(count(client, "1")).isEqualTo(before + 2);
        assertThat(count(client(redis.settings()), "1"))
                .as("from the second seed")
                .isEqualTo(before + 3);
    }
}
