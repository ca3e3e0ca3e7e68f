package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.FillLock;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.StoredEntry;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheStoreTest extends StoreFixture {
    @Test
    void whatWasWrittenIsReadBackAndCounted() {
        StoredEntry first = entry("a", 10);
        StoredEntry second = TestRedis.entry("a", 20, 150, 5_000);
        write("cats", first, entry("b", 30));
        assertThat(lookUp("cats")).containsEntry("a", first).hasSize(2);

        write("cats", second);

        assertThat(lookUp("cats")).containsEntry("a", second).hasSize(2);
        assertThat(lookUp("dogs")).isEmpty();
        assertThat(await(store.usage())).isEqualTo(new Usage(2, 250, 1, 0));
    }

    @Test
    void withNoManagerWritesStopATenthOverCapacityWithTheDearestIn() {
        store = redis.store(1, Capacity.entries(30));
        IntStream.range(0, 16).forEach(i -> write("q" + i, entry("a", 1), entry("b", 2)));

        assertThat(write("last", entry("a", 1), entry("b", 2))).isEqualTo(1);
        assertThat(write("refused", entry("a", 1))).isZero();

        assertThat(lookUp("last")).containsOnlyKeys("b");
        assertThat(await(store.usage())).isEqualTo(new Usage(33, 3_300, 17, 0));
    }

    @Test
    void aFullTinyStoreStillTakesOneRequestButNothingLargerThanItself() {
        store = redis.store(1, Capacity.bytes(200));
        assertThat(write("huge", TestRedis.entry("a", 1, 201, 5_000))).isZero();
        write("cats", entry("a", 1), entry("b", 1));

        assertThat(write("dogs", entry("a", 1), entry("b", 1))).isEqualTo(2);
        assertThat(write("mice", entry("a", 1))).isZero();
    }

    @Test
    void aWriteThatLeftBeforeAPurgeAndArrivesAfterItStoresNothing() {
        Uni<Integer> underWay =
                store.write(request("cats"), List.of(entry("a", 1)), CallStart.withoutRedis(System.nanoTime()));
        await(store.purge(Optional.of("cats"), Optional.empty()));

        assertThat(await(underWay)).isZero();
        assertThat(write("cats", entry("a", 1))).isEqualTo(1);
    }

    @Test
    void purgeIsNarrowedByTextOverAllPagesOrByResource() {
        store = redis.store(4, ROOMY);
        IntStream.range(0, 500).forEach(i -> write("q" + i, entry("a", 1), entry("b", 1)));
        var secondPage = new RequestReport(new QueryKey("q7", Map.of("pageno", "2")), 1, BOTH, SERVED);
        await(store.write(secondPage, List.of(entry("a", 1)), CallStart.withoutRedis(System.nanoTime())));

        assertThat(await(store.purge(Optional.of("q7"), Optional.empty()))).isEqualTo(3);
        assertThat(await(store.purge(Optional.of("q8"), Optional.of("b")))).isEqualTo(1);
        assertThat(await(store.purge(Optional.empty(), Optional.of("a")))).isEqualTo(499);
        assertThat(await(store.usage())).isEqualTo(new Usage(498, 49_800, 498, 0));
        assertThat(await(store.purge(Optional.empty(), Optional.empty()))).isEqualTo(498);
        assertThat(redis.strings("KEYS", "*:q*")).isEmpty();
    }

    @Test
    void aReportForAQueryThatIsNotCachedLeavesNoKey() {
        await(store.report(List.of(request("cats"))));

        assertThat(redis.strings("KEYS", "*")).containsExactlyInAnyOrder("lp:{0}:state", "lp:{0}:events");
    }

    @Test
    void scriptsAreSentAgainWhenRedisHasForgottenThem() {
        write("cats", entry("a", 1));
        redis.call("SCRIPT", "FLUSH");

        assertThat(write("dogs", entry("a", 1))).isEqualTo(1);
    }

    @Test
    void aFullRedisRefusesAWriteWholeAndKeepsItsCounts() {
        write("cats", entry("a", 1));
        redis.call("CONFIG", "SET", "maxmemory", "1");

        assertThatThrownBy(() -> write("dogs", entry("a", 1), entry("b", 1))).hasMessageContaining("OOM");

        redis.call("CONFIG", "SET", "maxmemory", "0");
        assertThat(lookUp("dogs")).isEmpty();
        assertThat(await(store.usage())).isEqualTo(new Usage(1, 100, 1, 0));
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aFullRedisRefusesAWriteThatOnlyGivesUpALock(boolean isLate, boolean isAwaited) {
        StoredEntry tooLarge = TestRedis.entry("a", 1, 500, 5_000);
        store = redis.store(1, Capacity.bytes(200));
        var locks = new FetchLocks(redis.shards(1));
        var lock = new FillLock(id("cats"), "a", "print", tooLarge.header().version());
        String key = "lp:{0}:fetch:" + id("cats").value() + ":a:print";
        await(store.usage());
        redis.call("HSET", key, "holder", Long.toHexString(lock.version()), isAwaited ? "awaited" : "began", 1);
        redis.call("CONFIG", "SET", "maxmemory", "1");

        assertThatThrownBy(() -> await(
                        isLate
                                ? store.writeLate(request("cats"), tooLarge, CallStart.withoutRedis(System.nanoTime()))
                                : store.write(
                                        request("cats"), List.of(tooLarge), CallStart.withoutRedis(System.nanoTime()))))
                .hasMessageContaining("OOM");
        await(locks.give(lock, tooLarge));

        assertThat(redis.strings("KEYS", "*")).doesNotContain("lp:{0}:events", key);
    }

    @Test
    void aFullRedisRefusesAWriteOverAKeyOfAnotherType() {
        await(store.usage());
        redis.call("SET", "lp:{0}:q:" + id("cats").value(), "no hash");
        redis.call("CONFIG", "SET", "maxmemory", "1");

        assertThatThrownBy(() -> write("cats", entry("a", 1))).hasMessageContaining("OOM");
    }

    @Test
    void aDamagedHeaderReadsAsAMiss() {
        write("cats", entry("a", 1), entry("b", 1));
        redis.call("HSET", "lp:{0}:q:" + id("cats").value(), "h:a", "x y z 1 2 3 4");

        assertThat(lookUp("cats")).containsOnlyKeys("b");
    }

    @Test
    void anotherLayoutIsRefusedUntouched() {
        write("cats", entry("a", 1));
        List<String> keys = redis.strings("KEYS", "*");

        assertThatThrownBy(() -> await(redis.store(4, ROOMY).usage()))
                .isInstanceOf(LayoutMismatchException.class)
                .hasMessageStartingWith("longpole.redis.shards is 4, but the store in Redis has 1: set it to 1");
        for (String query : List.of("a", "b", "c", "d", "e")) {
            assertThatThrownBy(() -> await(redis.store(4, ROOMY)
                            .write(request(query), List.of(entry("a", 1)), CallStart.withoutRedis(System.nanoTime()))))
                    .isInstanceOf(LayoutMismatchException.class);
        }
        redis.call("HSET", "lp:{0}:state", "format", "2");
        assertThatThrownBy(() -> write("dogs", entry("a", 1))).hasMessageContaining("has format 2");
        assertThat(redis.strings("KEYS", "*")).containsExactlyInAnyOrderElementsOf(keys);
    }

    @Test
    void theMemoryPolicyIsRead() {
        assertThat(await(store.memoryPolicy())).isEqualTo("noeviction");
    }
}
