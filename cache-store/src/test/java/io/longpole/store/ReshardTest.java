package io.longpole.store;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import io.vertx.core.buffer.Buffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReshardTest extends StoreFixture {
    private static final int QUERIES = 60;

    @ParameterizedTest
    @CsvSource({"1, 4", "4, 8", "5, 3", "4, 1"})
    void everyQueryIsKeptWholeAndFoundUnderTheNewCount(int from, int to) {
        Map<String, Map<String, Buffer>> before = fill(from);
        await(store.override(Map.of(AdminOverrides.Field.POLICY, "ql-lru")));

        assertThat(reshard(to).orElseThrow()).isPositive();

        assertHolds(before, to);
        assertThat(await(store.overrides()).policy()).contains("ql-lru");
        assertThat(reshard(to)).isEmpty();
    }

    @Test
    void aShardOfSeveralPagesIsMovedInAFullRedis() {
        IntStream.range(0, 1_100).forEach(i -> write("query " + i, entry("a", i)));
        redis.call("CONFIG", "SET", "maxmemory", "1");

        reshard(3);

        redis.call("CONFIG", "SET", "maxmemory", "0");
        store = redis.store(3, ROOMY);
        assertThat(IntStream.range(0, 1_100)).allMatch(i -> lookUp("query " + i).size() == 1);
        assertThat(redis.countEntries()).isEqualTo(1_100);
    }

    @ParameterizedTest
    @CsvSource({"6", "4", "2"})
    void anInterruptedRunIsFinishedByAnotherToAnyCount(int last) {
        Map<String, Map<String, Buffer>> before = fill(4);
        assertThatThrownBy(() -> redis.reshard().to(6, progress -> {
                    throw new IllegalStateException("interrupted");
                }))
                .hasMessage("interrupted");

        assertThatThrownBy(() -> write("meanwhile", entry("a", 1)))
                .isInstanceOfSatisfying(
                        LayoutMismatchException.class,
                        e -> assertThat(e.isResharding()).isTrue())
                .hasMessageContaining("run 'longpole reshard --shards 6' again");

        reshard(last);
        assertHolds(before, last);
    }

    @Test
    void aQueryThatWasCopiedButNotYetDeletedIsCountedOnce() {
        Map<String, Map<String, Buffer>> before = fill(1);
        assertThatThrownBy(() -> redis.reshard().to(2, progress -> {
                    throw new IllegalStateException("interrupted");
                }))
                .hasMessage("interrupted");
        for (String copy : redis.strings("KEYS", "lp:{1}:q:*")) {
            redis.call("COPY", copy, copy.replace("{1}", "{0}"));
            redis.call("ZADD", "lp:{0}:queries", 0, idIn(copy));
            redis.call("HINCRBY", "lp:{0}:state", "entries", 2);
            redis.call("HINCRBY", "lp:{0}:state", "bytes", 200);
        }

        reshard(2);

        assertHolds(before, 2);
    }

    @Test
    void aNewRunStopsTheOldOne() {
        Map<String, Map<String, Buffer>> before = fill(4);

        assertThatThrownBy(() -> redis.reshard().to(8, progress -> reshard(3))).isInstanceOf(BadInputException.class);

        assertHolds(before, 3);
    }

    @Test
    void aServiceChangesNothingUnderTheOldCount() {
        Map<String, Map<String, Buffer>> before = fill(4);
        ShardLease lease = store.lease(3);
        assertThat(lease.acquire("gpacs", ROOMY)).isPresent();

        reshard(2);

        IntStream.range(0, 20)
                .forEach(i -> assertThatThrownBy(() -> write("late " + i, entry("a", 1)))
                        .hasMessage("the store in Redis has just been moved to 2 shards"));
        assertThatThrownBy(() -> lease.acquire("gpacs", ROOMY)).isInstanceOf(LayoutMismatchException.class);
        assertHolds(before, 2);
    }

    @ParameterizedTest
    @CsvSource({"1, 4", "4, 2"})
    void aRunningServiceFollows(int from, int to) {
        fill(from);
        Shards shards = redis.shards(from);
        store = new CacheStore(shards, ROOMY);
        var membership = new ManagerMembership(shards, Instant.EPOCH);
        assertThat(await(membership.renew())).isEqualTo(from);

        reshard(7);
        reshard(to);
        await(shards.refresh());

        assertThat(await(membership.renew())).isEqualTo(to);
        assertThat(IntStream.range(0, QUERIES))
                .allMatch(i -> lookUp("query " + i).size() == 2);
        assertThat(IntStream.range(0, 20)).allMatch(i -> write("new " + i, entry("a", 1)) == 1);
        assertThat(await(redis.store(to, ROOMY).usage()).queries()).isEqualTo(QUERIES + 20);
    }

    @Test
    void aServiceStartsWithAnyCountThatTheStoreHasHadAndCreatesNoRetiredShard() {
        fill(4);
        reshard(2);
        redis.call("DEL", "lp:{2}:state", "lp:{3}:state");
        store = redis.store(4, ROOMY);

        assertThatThrownBy(store.lease(3)::release).isInstanceOf(LayoutMismatchException.class);
        assertThat(await(store.usage()).queries()).isEqualTo(QUERIES);

        assertThat(store.shardCount()).isEqualTo(2);
        assertThat(redis.strings("KEYS", "*:state")).hasSize(2);
        assertThatThrownBy(() -> await(redis.store(3, ROOMY).usage()))
                .hasMessageStartingWith("longpole.redis.shards is 3, but the store in Redis has 2");
    }

    @Test
    void aRunningServiceRestoresTheFormerCountsAfterAFlush() {
        fill(4);
        reshard(2);
        Shards running = redis.shards(2);
        await(running.refresh());

        redis.call("FLUSHALL");
        await(running.refresh());

        Shards restarted = redis.shards(4);
        await(restarted.refresh());
        assertThat(restarted.count()).isEqualTo(2);
    }

    @Test
    void afterAFlushAnotherShardCanTellOfTheFormerCounts() {
        fill(4);
        reshard(3);
        Shards running = redis.shards(3);
        await(running.refresh());

        redis.call("FLUSHALL");
        redis.call("SET", "lp:{1}:state", "fails every command");
        await(running.refresh());
        redis.call("DEL", "lp:{0}:state");

        Shards restarted = redis.shards(4);
        await(restarted.refresh());
        assertThat(restarted.count()).isEqualTo(3);
    }

    @Test
    void aShardThatAloneLostTheFormerCountsGetsThemBackButNotAtEveryRefresh() {
        fill(4);
        reshard(2);
        Shards running = redis.shards(2);
        await(running.refresh());

        redis.call("DEL", "lp:{1}:state");
        await(running.refresh());
        assertThat(redis.strings("KEYS", "lp:{1}:state")).isEmpty();

        IntStream.range(0, 40).forEach(i -> await(running.refresh()));
        assertThat(redis.call("HGET", "lp:{1}:state", "former-shards")).hasToString("4");
    }

    @Test
    void aSecondReshardIsNotBlamedOnTheSettings() {
        fill(4);
        Shards running = redis.shards(4);
        store = new CacheStore(running, ROOMY);
        reshard(7);
        await(running.refresh());

        reshard(2);

        assertThatThrownBy(() -> await(store.usage())).hasMessage("the store in Redis has just been moved to 2 shards");
    }

    @Test
    void aRetiredShardCanServeAgain() {
        Map<String, Map<String, Buffer>> before = fill(4);

        reshard(2);
        reshard(4);

        assertHolds(before, 4);
        assertThat(redis.call("TTL", "lp:{3}:state").toLong()).isEqualTo(-1);
    }

    @Test
    void noStoreOrOneOfAnotherFormatIsRefused() {
        assertThatThrownBy(() -> reshard(2)).hasMessageContaining("holds no store with the prefix lp");
        assertThat(redis.strings("KEYS", "*")).isEmpty();

        redis.call("HSET", "lp:{0}:state", "format", "2", "shards", "1");
        assertThatThrownBy(() -> reshard(2)).hasMessageContaining("has format 2");
    }

    private static Optional<Long> reshard(int shards) {
        return redis.reshard().to(shards, progress -> {});
    }

    private Map<String, Map<String, Buffer>> fill(int shards) {
        store = redis.store(shards, ROOMY);
        for (int i = 0; i < QUERIES; i++) {
            write("query " + i, entry("a", i), entry("b", 2 * i));
        }
        await(store.report(List.of(request("query 1"), request("query 1"))));
        Buffer notText = Buffer.buffer(new byte[] {0, -1, -2});
        redis.strings("KEYS", "*:q:*").forEach(key -> redis.call("HSET", key, "of-a-later-release", notText));
        return queries();
    }

    private void assertHolds(Map<String, Map<String, Buffer>> queries, int shards) {
        store = redis.store(shards, ROOMY);
        assertThat(queries()).hasSize(QUERIES).isEqualTo(queries);
        assertThat(IntStream.range(0, QUERIES))
                .allMatch(i -> lookUp("query " + i).size() == 2);
        assertThat(await(store.usage())).isEqualTo(new Usage(2 * QUERIES, 200 * QUERIES, QUERIES, 0));
        assertThat(redis.strings("KEYS", "*"))
                .filteredOn(key -> Integer.parseInt(key.replaceAll(".*\\{|}.*", "")) >= shards)
                .allMatch(retired -> redis.call("TTL", retired).toLong() > 0);
    }

    /** The fields of each, by its id. It fails if a query is there twice. */
    private static Map<String, Map<String, Buffer>> queries() {
        return redis.strings("KEYS", "*:q:*").stream()
                .collect(toMap(
                        ReshardTest::idIn,
                        key -> redis.strings("HKEYS", key).stream()
                                .collect(toMap(
                                        field -> field,
                                        field -> redis.call("HGET", key, field).toBuffer()))));
    }

    private static String idIn(String key) {
        return key.substring(key.lastIndexOf(':') + 1);
    }
}
