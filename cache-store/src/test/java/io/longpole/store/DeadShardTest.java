package io.longpole.store;

import static io.longpole.store.StoreFixture.BOTH;
import static io.longpole.store.StoreFixture.ROOMY;
import static io.longpole.store.StoreFixture.await;
import static io.longpole.store.StoreFixture.entry;
import static io.longpole.store.StoreFixture.id;
import static io.longpole.store.StoreFixture.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.engine.store.CallStart;
import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Services that start while the node of the first of four shards is frozen, then dead, and then back without its data. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DeadShardTest {
    private static final int SHARDS = 4;

    @AutoClose
    private static final TestRedisGroup redis = TestRedisGroup.cluster(false);

    private static final TestRedisProcess firstShardsNode = redis.servers().get(2);
    private static final Vertx vertx = Vertx.vertx();
    private static final List<RedisClient> clients = new ArrayList<>();

    @BeforeAll
    static void fill() {
        CacheStore store = start(SHARDS);
        IntStream.range(0, SHARDS).forEach(shard -> write(store, queryOf(shard, "old")));
    }

    @AfterAll
    static void close() {
        clients.forEach(RedisClient::close);
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    @Test
    @Order(1)
    void theOtherShardsServeAndStoreWhileTheFirstIsFrozenOrDead() {
        firstShardsNode.freeze();
        assertThat(await(start(SHARDS).lookUp(id(queryOf(1, "old")), BOTH))).containsOnlyKeys("a");

        firstShardsNode.kill();
        CacheStore store = start(SHARDS);
        for (int shard = 1; shard < SHARDS; shard++) {
            assertThat(await(store.lookUp(id(queryOf(shard, "old")), BOTH))).containsOnlyKeys("a");
            assertThat(write(store, queryOf(shard, "new"))).isEqualTo(1);
        }
    }

    @Test
    @Order(2)
    void hitsAreReportedToTheOtherShards() {
        CacheStore store = start(SHARDS);
        String query = queryOf(3, "old");

        assertThatThrownBy(() -> await(store.report(List.of(request(queryOf(0, "old")), request(query)))))
                .hasMessageContaining("Redis at");

        assertThat(redis.servers()
                        .get(0)
                        .<String>ask(admin -> admin.hget("lp:{3}:q:" + id(query).value(), "frequency")))
                .isEqualTo("2");
    }

    @Test
    @Order(3)
    void aPurgeClearsTheOtherShardsTellsTheBrokersAndSaysThatItIsIncomplete() {
        CacheStore store = start(SHARDS);
        assertThat(await(store.purge(Optional.of(queryOf(2, "new")), Optional.empty())))
                .as("one that needs no dead shard")
                .isEqualTo(1);
        List<String> marks = marksOf(store);

        assertThatThrownBy(() -> await(store.purge(Optional.empty(), Optional.empty())))
                .hasMessageContainingAll("incomplete", "removed 5 entries", "1 of 4 shards failed");

        assertThat(keysOfTheLiving()).noneMatch(key -> key.contains(":q:"));
        assertThat(marksOf(store)).hasSize(3).doesNotContainAnyElementsOf(marks);
    }

    @Test
    @Order(4)
    void aWrongCountCreatesNoShardEvenIfTheFirstComesBackEmpty() {
        CacheStore mistaken = start(12);
        assertRefused(mistaken);

        firstShardsNode.start();
        Awaitility.await()
                .atMost(TestRedisProcess.MAX_WAIT)
                .until(() -> firstShardsNode.ask(admin -> admin.clusterInfo()).contains("state:ok"));
        assertRefused(mistaken);
        assertRefused(start(1));

        assertThat(keysOfTheLiving()).allMatch(key -> key.matches("lp:\\{[123]}:.*"));
        assertThat(write(start(SHARDS), queryOf(0, "new"))).isEqualTo(1);
    }

    private static void assertRefused(CacheStore store) {
        for (int i = 0; i < 20; i++) {
            String query = "query " + i;
            assertThatThrownBy(() -> write(store, query)).hasMessageContaining("the store in Redis has 4");
        }
        assertThatThrownBy(() -> await(store.overrides())).isInstanceOf(LayoutMismatchException.class);
        assertThatThrownBy(store.lease(store.shardCount() - 1)::release).isInstanceOf(LayoutMismatchException.class);
    }

    private static List<String> marksOf(CacheStore store) {
        var marks = new ArrayList<String>();
        assertThatThrownBy(() -> await(store.purgeMarks()
                        .invoke(seen -> marks.add(seen.mark()))
                        .collect()
                        .last()))
                .hasMessageContaining("Redis at");
        return marks;
    }

    private static List<String> keysOfTheLiving() {
        return redis.primaries().stream()
                .flatMap(node -> node.ask(admin -> admin.keys("*")).stream())
                .toList();
    }

    private static CacheStore start(int shards) {
        RedisSettings settings = TestRedis.settings(redis.settingsWith(Map.of("shards", Integer.toString(shards))));
        var client = new RedisClient(vertx, settings.access(), settings.timeout());
        clients.add(client);
        return new CacheStore(new Shards(client, settings), ROOMY);
    }

    private static int write(CacheStore store, String query) {
        return await(store.write(request(query), List.of(entry("a", 1)), CallStart.withoutRedis(System.nanoTime())));
    }

    private static String queryOf(int shard, String word) {
        return IntStream.range(0, 1_000)
                .mapToObj(i -> word + " " + i)
                .filter(query -> id(query).shardAmong(SHARDS) == shard)
                .findFirst()
                .orElseThrow();
    }
}
