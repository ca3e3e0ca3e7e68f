package io.longpole.manager.eviction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.StoredEntry;
import io.longpole.input.settings.Settings;
import io.longpole.manager.training.PolicyFactory;
import io.longpole.manager.training.Warmer;
import io.longpole.store.AdminOverrides;
import io.longpole.store.CacheStore;
import io.longpole.store.TestRedis;
import io.longpole.store.Usage;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardWorkerTest {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final List<String> RESOURCES = List.of("s1", "s2", "s3", "s4");
    private static final long NOW = 1_000_000;

    private final List<ShardWorker> workers = new ArrayList<>();
    private CacheStore store;
    private long requests;

    @BeforeEach
    void emptyStore() {
        redis.call("FLUSHALL");
        store = redis.store(1, Capacity.entries(100_000));
    }

    @AfterEach
    void stopManager() {
        List<Thread> threads = workers.stream().map(ShardWorker::stop).toList();
        await().atMost(Duration.ofMinutes(1)).until(() -> threads.stream().noneMatch(Thread::isAlive));
        workers.clear();
    }

    @Test
    void gpacsEvictsTheThesisExampleFromRedisAtCostTwelve() {
        startManager("gpacs", "12 entries");
        request("q1", 5, 12, 20, 22);
        request("q2", 7, 24, 6, 28);
        request("q3", 4, 5, 18, 15);

        request("q4", 1, 1, 1, 1);

        awaitEntries(12);
        assertThat(cached("q1")).hasSize(4);
        assertThat(cached("q2")).containsExactlyInAnyOrder("s2", "s4");
        assertThat(cached("q3")).containsExactlyInAnyOrder("s3", "s4");
    }

    @Test
    void aNewManagerKnowsRecencyFromRedis() {
        List.of("old", "idle", "new").forEach(query -> request(query, 1, 1, 1, 1));
        request("old");

        startManager("ql-lru", "8 entries");

        awaitEntries(8);
        assertThat(cached("idle")).isEmpty();
    }

    @Test
    void aNewManagerKnowsFrequencyFromRedis() {
        request("popular", 10, 10, 10, 10);
        request("popular");
        request("dear", 30, 30, 30, 30);

        startManager("gpacs", "4 entries");

        awaitEntries(4);
        assertThat(cached("popular")).hasSize(4);
    }

    @Test
    void aPolicyIsToldOfEachHitInAReport() {
        startManager("ql-lfu", "8 entries");
        request("hot", 1, 1, 1, 1);
        request("warm", 1, 1, 1, 1);
        store.report(List.of(report("hot").repeated(4, requests), report("warm"), report("warm")))
                .await()
                .indefinitely();

        request("new", 1, 1, 1, 1);

        await().until(() -> cached("warm").isEmpty());
        assertThat(cached("hot")).hasSize(4);
    }

    @Test
    void entriesThatWereLostWithTheirKeyAreNoLongerCountedOnceItIsWrittenAgain() {
        startManager("gpacs", "100 entries");
        request("cats", 1, 1, 1);
        redis.call("DEL", redis.strings("KEYS", "*:q:*").get(0));

        request("cats", 1);

        await().untilAsserted(() -> assertThat(usage()).isEqualTo(new Usage(1, 100, 1, 1)));
    }

    @Test
    void expiredEntriesAreRemovedAndTheRestStay() {
        startManager("gpacs", "100 entries");

        write("cats", List.of(TestRedis.entry("s1", 1, 100, NOW), TestRedis.entry("s2", 1, 100, NOW + 1)));
        write("dogs", List.of(TestRedis.entry("s1", 1, 100, NOW - 1)));

        await().untilAsserted(() -> assertThat(usage()).isEqualTo(new Usage(1, 100, 1, 1)));
        assertThat(cached("cats")).containsExactly("s2");
    }

    @Test
    void purgedEntriesFreeTheirRoom() {
        startManager("ql-lru", "8 entries");
        request("kept", 1, 1, 1, 1);
        request("purged", 1, 1, 1, 1);
        store.purge(Optional.of("purged"), Optional.empty()).await().indefinitely();

        request("new", 1, 1, 1, 1);
        stopOnceEventsAreRead();

        assertThat(cached("kept")).hasSize(4);
    }

    @Test
    void evictionResumesAfterAFlush() {
        startManager("gpacs", "4 entries");
        request("before", 1, 1, 1, 1);

        redis.call("FLUSHALL");
        IntStream.range(0, 5).forEach(i -> request("after" + i, 1, 1, 1, 1));

        awaitEntries(4);
    }

    @Test
    void aChosenPolicyAndCapacityApplyWithoutEmptyingTheCacheAndOutliveTheManager() {
        startManager("gpacs", "100 entries");
        request("dear", 90, 90, 90, 90);
        request("cheap", 1, 1, 1, 1);

        override(Map.of(AdminOverrides.Field.POLICY, "ql-lru", AdminOverrides.Field.CAPACITY, "4 entries"));
        awaitEntries(4);
        assertThat(cached("cheap")).hasSize(4);

        stopManager();
        startManager("gpacs", "100 entries");
        request("newest", 1, 1, 1, 1);
        stopOnceEventsAreRead();
        assertThat(redis.countEntries()).isEqualTo(4);
        assertThat(cached("newest")).hasSize(4);
    }

    @Test
    void anOverrideThatCannotRunHereLeavesTheSettingsInForce() {
        override(Map.of(AdminOverrides.Field.POLICY, "static-freq"));
        startManager("ql-lru", "4 entries");

        List.of("one", "two").forEach(query -> request(query, 1, 1, 1, 1));

        awaitEntries(4);
    }

    @Test
    void whatAdaptiveLearnedSurvivesARestart() {
        assertThat(favouriteOutlastsAScanAfterARestart(false)).isTrue();

        redis.call("FLUSHALL");
        assertThat(favouriteOutlastsAScanAfterARestart(true))
                .as("with what was learned damaged")
                .isFalse();
    }

    /** The favourite is purged before the restart, so only the learned history can tell it from the one-offs. */
    private boolean favouriteOutlastsAScanAfterARestart(boolean damaged) {
        startManager("adaptive", "40 entries");
        for (int i = 0; i < 1_500; i++) {
            String query = i % 30 == 0 ? "favourite" : "one-off " + i;
            request(query, cached(query).isEmpty() ? new int[] {9, 9, 9, 9} : new int[0]);
        }
        store.purge(Optional.of("favourite"), Optional.empty()).await().indefinitely();
        stopOnceEventsAreRead();
        if (damaged) {
            redis.call("HSET", "lp:{0}:notes", "learned:adaptive", "rubbish");
        }
        startManager("adaptive", "40 entries");

        request("favourite", 8, 8, 8, 8);
        for (int i = 0; i < 25; i++) {
            request("scan " + i, 9, 9, 9, 9);
            await().pollInterval(Duration.ofMillis(5)).until(() -> usage().entries() <= 40);
        }
        stopOnceEventsAreRead();
        return !cached("favourite").isEmpty();
    }

    private void override(Map<AdminOverrides.Field, String> changes) {
        store.override(changes).await().indefinitely();
    }

    @ParameterizedTest
    @CsvSource({
        "gpacs-e1, 100 entries",
        "gpacs-e2, 50KB",
        "ql-lru, 50KB",
        "rl-gdsf, 50KB",
        "2p-lru, 100 entries",
        "adaptive, 50KB"
    })
    void afterMixedTrafficAndARestartTheCountersAreTrueAndWithinCapacity(String policy, String capacity) {
        store = redis.store(3, Capacity.entries(100_000));
        Capacity limit = startManager(policy, capacity).cache().capacity();
        var random = new Random(1);
        for (int i = 0; i < 1_000; i++) {
            String query = "q" + random.nextInt(120);
            // s5 is a resource that only the brokers have been told of.
            StoredEntry entry = TestRedis.entry(
                    "s" + random.nextInt(1, 6),
                    random.nextInt(500),
                    random.nextInt(100, 900),
                    NOW + random.nextInt(20));
            switch (random.nextInt(10)) {
                case 0 ->
                    store.purge(Optional.of(query), Optional.empty()).await().indefinitely();
                case 1 ->
                    store.writeLate(report(query), entry, CallStart.withoutRedis(System.nanoTime()))
                            .await()
                            .indefinitely();
                case 2 -> request(query);
                default -> write(query, List.of(entry));
            }
            if (i == 500) {
                stopManager();
                startManager(policy, capacity);
            }
        }
        stopOnceEventsAreRead();

        Usage usage = usage();
        assertThat(usage.entries()).isEqualTo(redis.countEntries());
        assertThat(usage.queries()).isEqualTo(redis.strings("KEYS", "*:q:*").size());
        assertThat(limit.unit() == Capacity.Unit.BYTES ? usage.bytes() : usage.entries())
                .isBetween(limit.amount() / 2, limit.amount());
    }

    private Settings startManager(String policy, String capacity) {
        var environment = new HashMap<>(Map.of("LONGPOLE_CACHE_POLICY", policy, "LONGPOLE_CACHE_CAPACITY", capacity));
        IntStream.rangeClosed(1, 4).forEach(i -> environment.put("LONGPOLE_RESOURCES_S" + i + "_TYPE", "mock"));
        Settings settings = Settings.load(Optional.empty(), environment);
        Clock clock = Clock.fixed(Instant.ofEpochMilli(NOW), ZoneOffset.UTC);
        var policies = new PolicyFactory(settings, store.shardCount());
        var dependencies = new EvictionLoop.Dependencies(
                store,
                settings,
                policies,
                new Warmer(settings, policies, redis.vertx()),
                clock,
                new ShardMeters(new SimpleMeterRegistry()));
        var assignment = new ShardAssignment(System::nanoTime);
        assignment.setQuota(store.shardCount());
        for (int shard = 0; shard < store.shardCount(); shard++) {
            workers.add(new ShardWorker(shard, dependencies, assignment)
                    .start(Thread.currentThread().getThreadGroup()));
        }
        await().until(() -> usage().managedShards() == store.shardCount());
        return settings;
    }

    /** A worker trims a stream down to the last event that it has acted on. */
    private void stopOnceEventsAreRead() {
        await().until(() -> redis.strings("KEYS", "*:events").stream()
                .allMatch(stream -> redis.call("XLEN", stream).toInteger() <= 1));
        stopManager();
    }

    private void request(String query, int... latencies) {
        write(
                query,
                IntStream.range(0, latencies.length)
                        .mapToObj(i -> TestRedis.entry(RESOURCES.get(i), latencies[i], 100, Long.MAX_VALUE))
                        .toList());
    }

    private void write(String query, List<StoredEntry> entries) {
        store.write(report(query), entries, CallStart.withoutRedis(System.nanoTime()))
                .await()
                .indefinitely();
    }

    private RequestReport report(String query) {
        return new RequestReport(new QueryKey(query, Map.of()), ++requests, RESOURCES, List.of());
    }

    private Set<String> cached(String query) {
        return store.lookUp(report(query).key().id(), RESOURCES)
                .await()
                .indefinitely()
                .keySet();
    }

    private Usage usage() {
        return store.usage().await().indefinitely();
    }

    private void awaitEntries(long count) {
        await().untilAsserted(() -> assertThat(redis.countEntries()).isEqualTo(count));
    }
}
