package io.longpole.manager.shadow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.longpole.core.policy.Aging;
import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policy;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.input.settings.Settings;
import io.longpole.manager.training.PolicyFactory;
import io.longpole.simulator.generate.Workload;
import io.longpole.store.Event;
import io.longpole.store.Snapshot;
import io.vertx.core.buffer.Buffer;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShadowsTest {
    private static final ResourceUsage FAST_HIT = new ResourceUsage(true, 100_000, 500);
    private static final ResourceUsage SLOW_HIT = new ResourceUsage(true, 900_000, 500);

    private final Settings settings = Settings.load(
            Optional.empty(),
            Map.of(
                    "LONGPOLE_CACHE_SHADOWS", "ql-lru",
                    "LONGPOLE_CACHE_TTL", "100d",
                    "LONGPOLE_RESOURCES_A_TYPE", "mock",
                    "LONGPOLE_RESOURCES_A_TTL", "10d",
                    "LONGPOLE_RESOURCES_B_TYPE", "mock",
                    "LONGPOLE_RESOURCES_B_WAIT", "500ms",
                    "LONGPOLE_RESOURCES_B_FEE", "0.25"));

    private Capacity capacity;
    private Shadows shadows;
    private SavingsCounters counters;

    @Test
    void eachShadowPaysForItsOwnMisses() {
        start(4);

        List.of("x", "y", "x", "z", "y").forEach(query -> request(query, 0, FAST_HIT, SLOW_HIT));

        assertThat(savings().live()).isEqualTo(new Savings.Row("ql-lfu", "4 entries", 100, 100, 100, 2.5, 10, 1.25));
        assertThat(savings().shadows())
                .containsExactly(
                        new Savings.Row("ql-lru", "4 entries", 20, 20, 20, 0.5, 2, 0.25),
                        new Savings.Row("ql-lfu", "2 entries", 0, 0, 0, 0, 0, 0),
                        new Savings.Row("ql-lfu", "8 entries", 40, 40, 40, 1, 4, 0.5));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0.6", "0, 1, 0.1", "0, 0, 0.5"})
    void tiersWaitOneAfterAnotherAndAQuorumForItsNthAnswer(int tierOfB, int quorum, double secondsEach) {
        start(4);
        ResourceUsage a = FAST_HIT.inSearch(new ResourceUsage.Place(0, quorum, false), ResourceUsage.TopShare.UNKNOWN);
        ResourceUsage b =
                SLOW_HIT.inSearch(new ResourceUsage.Place(tierOfB, quorum, false), ResourceUsage.TopShare.UNKNOWN);

        List.of("x", "x").forEach(query -> request(query, 0, a, b));

        assertThat(savings().live().savedSeconds()).isEqualTo(2 * secondsEach);
        assertThat(savings().shadows()).extracting(Savings.Row::savedSeconds).containsOnly(secondsEach);
    }

    @Test
    void whileNothingIsEvictedEveryRowIsTheLiveOneHoweverCallsOverlap() {
        start(100);

        // The request that joined a call is reported before the one that made it.
        request("x", 0, FAST_HIT, new ResourceUsage(true, 400_000, 500, 0, 100_000));
        request("x", 0, new ResourceUsage(false, 100_000, 500), new ResourceUsage(false, 400_000, 500));

        assertThat(correctedSavings().live().savedSeconds()).isEqualTo(0.3);
        assertThat(correctedSavings().shadows())
                .hasSize(3)
                .extracting(Savings.Row::savedSeconds)
                .containsOnly(0.3);
    }

    @Test
    void aSmallerShadowDiffersFromTheLiveCacheByWhatItEvicts() {
        start(4);

        Stream.of("x", "y")
                .forEach(query -> request(
                        query, 0, new ResourceUsage(false, 100_000, 500), new ResourceUsage(false, 900_000, 500)));
        Stream.of("x", "y").forEach(query -> request(query, 0, FAST_HIT, SLOW_HIT));

        assertThat(correctedSavings().shadows())
                .extracting(Savings.Row::hitRate)
                .containsExactly(50.0, 0.0, 50.0);
    }

    @Test
    void aRenewalThatFailsIsNoSavingEither() {
        start(100);
        request("x", 0, FAST_HIT, SLOW_HIT);

        shadows.observe(
                List.of(new Event.RenewalFailed(id("x"), "b", 0, new ResourceUsage(false, 1_000, 0))), counters);

        assertThat(savings().live())
                .extracting(Savings.Row::savedCalls, Savings.Row::savedMoney)
                .containsExactly(1L, 0.0);
    }

    @Test
    void aHitSavesNoMoreThanItsRequestWouldHaveWaited() {
        start(100);
        var limited = new ResourceUsage.Place(0, 0, false, 50);

        request(
                "x",
                0,
                FAST_HIT.inSearch(limited, ResourceUsage.TopShare.UNKNOWN),
                SLOW_HIT.inSearch(limited, ResourceUsage.TopShare.UNKNOWN));

        assertThat(savings().live().savedSeconds()).isEqualTo(0.05);
    }

    @Test
    void oneSlowCallOfAnInstantResourceMakesItsHitsNoLargeSaving() {
        start(100);
        var instant = new ResourceUsage(false, 1_000, 500);
        Stream.of("u", "v", "w").forEach(query -> request(query, 0, instant, instant));
        request("x", 0, instant, new ResourceUsage(false, 400_000, 500));

        IntStream.range(0, 50)
                .forEach(i ->
                        request("x", 0, new ResourceUsage(true, 1_000, 500), new ResourceUsage(true, 400_000, 500)));

        assertThat(savings().live().savedSeconds()).isBetween(0.05, 0.25);
    }

    /** One hot query, whose one call took 400 ms, among others that take from 50 to 450. */
    @ParameterizedTest
    @CsvSource({"true, 0.4", "false, 0.25"})
    void aHitIsWorthItsOwnLatencyOnlyWhereQueriesKeepTheirs(boolean keepTheirs, double secondsEach) {
        start(10_000);
        var random = new Random(1);
        for (int i = 0; i < 1_000; i++) {
            long micros =
                    (keepTheirs ? new SplittableRandom(i % 100).nextInt(400) : random.nextInt(400)) * 1_000L + 50_000;
            shadows.observe(
                    List.of(new Event.Requested(
                            id("q" + i % 100),
                            0,
                            List.of("a"),
                            List.of(),
                            List.of(new ResourceUsage(false, micros, 500)))),
                    counters);
        }

        for (int i = 0; i < 1_000; i++) {
            shadows.observe(
                    List.of(new Event.Requested(
                            id("hot"), 0, List.of("a"), List.of(), List.of(new ResourceUsage(true, 400_000, 500)))),
                    counters);
        }

        assertThat(savings().live().savedSeconds() / 1_000).isCloseTo(secondsEach, within(0.04));
    }

    @Test
    void aRareSlowCallThatRecursCountsForHitsAsItDoesForMisses() {
        start(10_000);
        var random = new Random(1);

        for (int i = 0; i < 10_000; i++) {
            long micros = random.nextInt(50) == 0 ? 2_000_000 : 20_000;
            for (boolean isHit : List.of(false, true)) {
                shadows.observe(
                        List.of(new Event.Requested(
                                id("q" + i),
                                0,
                                List.of("a"),
                                List.of(),
                                List.of(new ResourceUsage(isHit, micros, 500)))),
                        counters);
            }
        }

        assertThat(savings().live().costReduction()).isCloseTo(50, within(3.0));
    }

    @Test
    void searchesThatBypassTheCacheAreCountedApart() {
        start(100);
        var search = new Event.Requested(
                id("x"), 0, List.of("b"), List.of(), List.of(new ResourceUsage(false, 200_000, 500)));

        shadows.observe(List.of(new Event.Bypassed(search)), counters);

        assertThat(savings().requests()).isZero();
        assertThat(savings().bypassed()).isEqualTo(new Savings.Bypassed(1, 1, 0.2, 0.25));
    }

    @Test
    void theCountOfAReleaseThatRanNoControlGoesOn() {
        start(4);
        List.of("x", "x").forEach(query -> request(query, 0, FAST_HIT, SLOW_HIT));
        Savings before = savings();
        counters.shadows.remove(SavingsCounters.Variant.controlOf("ql-lfu"));

        counters = shadows.newCounters("choice", 99).orResumed(Optional.of(counters.encode()));

        assertThat(correctedSavings()).isEqualTo(before);
    }

    @Test
    void aShadowWhoseHitsMeetTheQuorumCallsNothing() {
        start(4);
        var place = new ResourceUsage.Place(0, 1, false);
        shadows.observe(List.of(new Event.Requested(id("x"), 0, List.of("a"), List.of(), List.of(FAST_HIT))), counters);

        request(
                "x",
                0,
                FAST_HIT.inSearch(place, ResourceUsage.TopShare.UNKNOWN),
                SLOW_HIT.inSearch(place, ResourceUsage.TopShare.UNKNOWN));

        assertThat(savings().shadows()).extracting(Savings.Row::savedMoney).containsOnly(0.25);
    }

    @Test
    void aSearchUnderSeveralKeysCountsOnceAndSharesTheEntriesThatItsKeysDo() {
        start(4);
        request("x", 0, FAST_HIT, SLOW_HIT);
        QueryId inFrench = new QueryKey("x", Map.of("language", "fr")).id();

        shadows.observe(
                List.of(
                        new Event.Requested(id("x"), 0, List.of("b"), List.of(), List.of()),
                        new Event.Requested(inFrench, 0, List.of("a"), List.of(), List.of()),
                        new Event.Requested(
                                inFrench,
                                0,
                                List.of("a", "b"),
                                List.of(),
                                List.of(FAST_HIT, SLOW_HIT),
                                1,
                                List.of(inFrench, id("x")))),
                counters);

        assertThat(savings().live()).isEqualTo(new Savings.Row("ql-lfu", "4 entries", 100, 100, 100, 1, 4, 0.5));
        assertThat(savings().shadows().get(0))
                .extracting(Savings.Row::savedSeconds, Savings.Row::savedMoney)
                .containsExactly(0.4, 0.25);
    }

    @Test
    void hitsThatAreReportedTogetherCountAsTheyWouldOneByOne() {
        start(4);
        for (int i = 0; i < 100; i++) {
            request("x", 0, FAST_HIT, SLOW_HIT);
        }
        Savings oneByOne = savings();
        start(4);

        shadows.observe(
                List.of(new Event.Requested(
                        id("x"), 0, List.of("a", "b"), List.of(), List.of(FAST_HIT, SLOW_HIT), 100)),
                counters);

        assertThat(savings()).isEqualTo(oneByOne);
        assertThat(savings().shadows().get(0).fullHitRate()).isEqualTo(99);
    }

    @Test
    void entriesExpireAndArePurgedInAShadowToo() {
        start(100);
        request("x", 0, FAST_HIT, SLOW_HIT);

        request("x", 11 * 86_400_000L, FAST_HIT, SLOW_HIT);
        assertThat(savings().shadows().get(0).savedCalls()).isEqualTo(1);

        shadows.observe(List.of(new Event.Purged("", List.of("b"))), counters);
        request("x", 12 * 86_400_000L, FAST_HIT, SLOW_HIT);
        assertThat(savings().shadows().get(0).savedCalls()).isEqualTo(2);
        assertThat(savings().shadows().get(0).savedMoney()).isEqualTo(0.25);
    }

    @Test
    void aShadowStoresNoFailureButDoesStoreALateAnswer() {
        start(100);
        var overdue = new ResourceUsage(false, 500_000, 0);
        request("x", 0, FAST_HIT, overdue);
        request("x", 0, FAST_HIT, overdue);
        assertThat(savings().shadows().get(0).fullHitRate()).isZero();

        var late = new EntryHeader("b", 1, 500, 900_000, 0, 0, Long.MAX_VALUE, "");
        shadows.observe(List.of(new Event.StoredLate(id("x"), late, false)), counters);
        request("x", 0, FAST_HIT, SLOW_HIT);

        assertThat(savings().shadows().get(0).savedSeconds()).isEqualTo(0.5);
        assertThat(counters.live.money())
                .as("the fees of the two overdue calls")
                .isEqualTo(0.5);
    }

    @Test
    void aSharedCallSavesOnlyThePartOfTheWaitThatHadPassed() {
        start(100);

        request("x", 0, FAST_HIT, new ResourceUsage(true, 400_000, 500, 0, 300_000));

        assertThat(savings().live().savedSeconds()).isEqualTo(0.1);
        assertThat(savings().live().savedCalls()).isEqualTo(2);
    }

    @Test
    void aCallThatRenewsAnEntryIsNoSaving() {
        start(100);
        request("x", 0, FAST_HIT, SLOW_HIT);
        request("x", 0, FAST_HIT, SLOW_HIT);

        var renewed = new EntryHeader("b", 1, 500, 900_000, 0.25, 0, Long.MAX_VALUE, "");
        shadows.observe(List.of(new Event.StoredLate(id("x"), renewed, true)), counters);

        assertThat(savings().live().savedCalls()).isEqualTo(3);
        assertThat(savings().live().savedMoney()).isEqualTo(0.25);
        assertThat(savings().live().savedSeconds()).isEqualTo(1);
        assertThat(savings().shadows().get(0).savedCalls()).isEqualTo(1);
    }

    @Test
    void aShadowKeepsAnEntryNoLongerThanTheLiveCacheWouldServeIt() {
        start(100);
        var empty = new ResourceUsage(true, 100_000, 500, 60_000, 0);
        request("x", 0, empty, new ResourceUsage(false, 500_000, 0));
        var backed = new EntryHeader("b", 1, 500, 900_000, 0, 0, Long.MAX_VALUE, "", 60_000, false);
        shadows.observe(List.of(new Event.StoredLate(id("x"), backed, false)), counters);

        request("x", 61_000, empty, SLOW_HIT);

        assertThat(savings().shadows().get(0).savedCalls()).isZero();
    }

    /** The hottest query has a fifth of all requests, and is in the sample or not according to its spelling. */
    @ParameterizedTest
    @ValueSource(strings = {"a", "b", "c", "d"})
    void aSampleOfALargeCacheIsNotSwungByHotQueries(String spelling) {
        start(40_000);
        var exactLru = new LinkedHashMap<String, Boolean>(16, 0.75f, true);
        int hits = 0;
        var log = new Workload(150_000, 500_000, 0.8, 0, 0, 0.1, 20).generate(1).toList();
        for (int i = 0; i < log.size(); i++) {
            String query = spelling + (i % 5 == 0 ? "hottest" : log.get(i).query());
            request(query, 0, FAST_HIT, SLOW_HIT);
            hits += exactLru.put(query, true) == null ? 0 : 1;
            if (exactLru.size() > 20_000) {
                exactLru.remove(exactLru.keySet().iterator().next());
            }
        }

        assertThat(savings().sampleRate()).isEqualTo(0.25);
        assertThat(savings().shadows().get(0).hitRate()).isCloseTo(100.0 * hits / log.size(), within(1.0));
    }

    @Test
    void notesOfAnotherChoiceOrDamagedOnesAreLeftOut() {
        start(4);
        request("x", 0, FAST_HIT, SLOW_HIT);
        var notes =
                List.of(counters.encode(), counters.encode(), counters.encode().getBuffer(0, 9));

        assertThat(Savings.of(notes, "choice", "ql-lfu", capacity).requests()).isEqualTo(2);
        assertThat(Savings.of(notes, "another", "ql-lfu", capacity).requests()).isZero();
    }

    @Test
    void aShadowThatFailsIsDroppedAndTheOthersCountOn() {
        start(4, ShadowsTest::failingAtARequest);
        List.of("x", "x").forEach(query -> request(query, 0, FAST_HIT, SLOW_HIT));

        assertThat(savings().live().savedCalls()).isEqualTo(4);
        assertThat(savings().shadows())
                .extracting(Savings.Row::policy, Savings.Row::savedCalls)
                .containsExactly(tuple("ql-lfu", 2L), tuple("ql-lfu", 2L));
    }

    @Test
    void aNewEvictionLoopResumesTheCountersOfTheSameConfigOnly() {
        start(4);
        request("x", 0, FAST_HIT, SLOW_HIT);
        Optional<Buffer> note = Optional.of(counters.encode());

        assertThat(shadows.newCounters("choice", 99).orResumed(note).encode()).isEqualTo(note.get());
        assertThat(shadows.newCounters("another", 99).orResumed(note).uncached).isEqualTo(Spending.NONE);
    }

    private static Policy failingAtARequest(Policy policy) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (method.getName().equals("onRequest")) {
                throw new IllegalStateException("a fault in a policy");
            }
            return method.invoke(policy, arguments);
        };
        return (Policy) Proxy.newProxyInstance(Policy.class.getClassLoader(), new Class<?>[] {Policy.class}, handler);
    }

    private void start(long entries) {
        start(entries, UnaryOperator.identity());
    }

    private void start(long entries, UnaryOperator<Policy> changeLru) {
        capacity = Capacity.entries(entries);
        var policies = new PolicyFactory(settings, 1);
        shadows = new Shadows(
                settings, policies, "ql-lfu", capacity, new Snapshot(Aging.NONE, List.of()), (name, size) -> {
                    Policy policy = policies.create(name, 0, size, Optional.empty());
                    return name.equals("ql-lru") ? changeLru.apply(policy) : policy;
                });
        counters = shadows.newCounters("choice", 0);
    }

    private void request(String query, long timeMillis, ResourceUsage a, ResourceUsage b) {
        shadows.observe(
                List.of(new Event.Requested(id(query), timeMillis, List.of("a", "b"), List.of(), List.of(a, b))),
                counters);
    }

    /** These tests' live cache hits whatever they like, which the control would pass on to every shadow. */
    private Savings savings() {
        SavingsCounters copy = SavingsCounters.decode(counters.encode()).orElseThrow();
        copy.shadows.put(SavingsCounters.Variant.controlOf("ql-lfu"), copy.live);
        return Savings.of(List.of(copy.encode()), "choice", "ql-lfu", capacity);
    }

    private Savings correctedSavings() {
        return Savings.of(List.of(counters.encode()), "choice", "ql-lfu", capacity);
    }

    private static QueryId id(String query) {
        return new QueryKey(query, Map.of()).id();
    }
}
