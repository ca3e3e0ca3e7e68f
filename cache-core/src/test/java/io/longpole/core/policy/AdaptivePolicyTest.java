package io.longpole.core.policy;

import static io.longpole.core.policy.Replay.zipf;
import static io.longpole.core.policy.TestCache.entries;
import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.cost.CostModel;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AdaptivePolicyTest {
    private static final int QUERIES = 5_000;

    @Test
    void coldStartIsAlreadyAheadOfTheBaselines() {
        assertAheadOfBaselines(slots(50, 1), replay -> replay.send(2_000, zipf(0, QUERIES)));
    }

    @Test
    void shiftInPopularityIsFollowed() {
        assertAheadOfBaselines(slots(50, 1), replay -> {
            replay.send(6_000, zipf(0, QUERIES));
            return replay.send(3_000, zipf(QUERIES, QUERIES));
        });
    }

    @Test
    void scanLeavesThePopularQueriesInPlace() {
        var replay = new Replay("adaptive", slots(50, 1));
        replay.send(5_000, zipf(0, QUERIES));

        replay.send(1_000, new AtomicLong(QUERIES)::incrementAndGet);

        assertThat(LongStream.range(0, 10))
                .noneMatch(query -> replay.policy().cached(query).isEmpty());
    }

    @Test
    void loopLargerThanTheCacheStillHits() {
        var replay = new Replay("adaptive", slots(50, 1));
        var requests = new AtomicLong();
        LongSupplier loop = () -> requests.incrementAndGet() % 100;

        replay.send(3_000, loop);

        assertThat(replay.send(1_000, loop)).isGreaterThan(0.4);
    }

    @Test
    void resourceThatTurnsSlowTakesOverTheCache() {
        var replay = new Replay("adaptive", slots(100, 2));
        LongSupplier traffic = zipf(0, QUERIES);
        replay.answering(query -> entries(10, 200)).send(3_000, traffic);
        assertThat(entriesOf(1, replay)).isGreaterThan(85);

        replay.answering(query -> entries(4_000, 200)).send(1_500, traffic);

        assertThat(entriesOf(0, replay)).isGreaterThan(85);
    }

    @Test
    void latencyThatIsAllNoiseIsIgnored() {
        var noise = new Random(1);
        var noisy = new Replay("adaptive", slots(100, 1)).answering(query -> entries(Math.exp(noise.nextGaussian())));
        var constant = new Replay("adaptive", slots(100, 1));

        noisy.send(6_000, zipf(0, QUERIES));
        constant.send(6_000, zipf(0, QUERIES));

        assertThat(LongStream.range(0, QUERIES)
                        .filter(query -> !noisy.policy().cached(query).isEmpty())
                        .filter(query -> !constant.policy().cached(query).isEmpty()))
                .hasSizeGreaterThan(80);
    }

    @Test
    void latencyThatBelongsToTheQueryIsTrusted() {
        var replay = new Replay("adaptive", slots(50, 1)).answering(query -> entries(query % 10 == 0 ? 1_000 : 10));
        LongSupplier uniform = new Random(1).longs(0, 500).iterator()::nextLong;

        replay.send(4_000, uniform);

        assertThat(replay.send(2_000, uniform)).isGreaterThan(0.85);
    }

    @Test
    void variedSizesAndFeesLeaveItAheadOfTheBaselines() {
        PolicyOptions options = PolicyOptions.of(Capacity.bytes(60_000), 2).withCosts(CostModel.blend(1, 50));
        assertAheadOfBaselines(
                options,
                replay -> replay.answering(AdaptivePolicyTest::variedAnswers).send(6_000, zipf(0, QUERIES)));
    }

    @Test
    void restoreWithoutLearnedStateKeepsTheFrequentQueries() {
        var cache = new TestCache("adaptive", slots(20, 1));

        cache.restore(
                Aging.NONE,
                LongStream.range(0, 40)
                        .mapToObj(query -> TestCache.stored(query, query % 2 == 0 ? 50 : 1))
                        .toList());

        assertThat(cache.queries()).filteredOn(query -> query % 2 == 0).hasSizeGreaterThan(15);
    }

    private static void assertAheadOfBaselines(PolicyOptions options, ToDoubleFunction<Replay> scenario) {
        double adaptive = scenario.applyAsDouble(new Replay("adaptive", options));
        for (String baseline : List.of("ql-lru", "el-gdsf", "gpacs")) {
            assertThat(adaptive).as(baseline).isGreaterThan(scenario.applyAsDouble(new Replay(baseline, options)));
        }
    }

    private static long entriesOf(int resource, Replay replay) {
        return LongStream.range(0, QUERIES)
                .filter(query -> replay.policy().cached(query).contains(resource))
                .count();
    }

    private static List<Entry> variedAnswers(long query) {
        var random = new SplittableRandom(query);
        return List.of(
                new Entry(0, random.nextInt(10, 100), 4, random.nextInt(100, 2_000), Entry.NEVER),
                new Entry(1, random.nextInt(200, 900), 0, random.nextInt(100, 2_000), Entry.NEVER));
    }
}
