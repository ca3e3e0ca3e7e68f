package io.longpole.core.policy;

import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.cost.CostModel;
import io.longpole.core.cost.HourlyPrices;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StaticPolicyTest {
    /** The queries of each day. Both 1 and 2 come four times, 3 every day, 4 twice and 5 once. */
    private static final Training TRAINING =
            days(new long[] {1, 1, 1, 1, 3}, new long[] {2, 2, 2, 2, 3}, new long[] {3, 4, 4, 5});

    private static final double[] COSTS = {0, 10, 20, 5, 900, 1};

    @ParameterizedTest
    @CsvSource({"static-freq, 1", "static-freq-cost, 2", "static-stability, 3", "static-fc, 4", "static-optimal, 5"})
    void eachRuleKeepsItsOwnBestWhateverTheOrderOfArrival(String name, long best) {
        PolicyOptions options = slots(1, 1).withTraining(TRAINING).withHindsight(days(new long[] {5, 6, 6}));
        var rising = new TestCache(name, options);
        var falling = new TestCache(name, options);

        for (int query = 1; query <= 5; query++) {
            rising.ask(query, COSTS[query]);
            falling.ask(6 - query, COSTS[6 - query]);
        }

        assertThat(rising.queries()).isEqualTo(falling.queries()).containsExactly(best);
    }

    @Test
    void instabilitySumsTheRelativeDeviationOfEveryDay() {
        assertThat(TRAINING.find(3).instability()).isZero();
        assertThat(TRAINING.find(1).instability()).isEqualTo(2 + 1 + 1);
    }

    @Test
    void contentNeverChangesOnceEveryCandidateWasSeen() {
        var cache = new TestCache("static-fc", slots(2, 1).withTraining(TRAINING));
        cache.askEach(1, 2, 3, 4, 5);

        cache.ask(5, 1_000_000);
        cache.ask(99, 1_000_000);

        assertThat(cache.queries()).containsExactly(1L, 2L);
    }

    @Test
    void expiredQueryReturnsToItsPlace() {
        var cache = new TestCache("static-freq", slots(1, 1).withTraining(TRAINING));
        cache.askEach(1, 2);

        cache.remove(1, ResourceSet.of(0));
        cache.askEach(2, 1);

        assertThat(cache.queries()).containsExactly(1L);
    }

    @Test
    void warmingFetchesTheBestFirstAndStopsWhenNoMoreWouldEnter() {
        var cache = new TestCache("static-fc", slots(3, 1).withTraining(TRAINING));
        cache.askEach(2);
        var fetched = new ArrayList<Long>();

        for (OptionalLong next = cache.policy().nextWanted();
                next.isPresent();
                next = cache.policy().nextWanted()) {
            fetched.add(next.getAsLong());
            cache.askEach(next.getAsLong());
        }

        assertThat(fetched).containsExactly(1L, 3L);
    }

    @Test
    void queryIsPricedAtItsMeanInTraining() {
        var costs = CostModel.pricedTime(HourlyPrices.of(0, List.of(1.0, 9.0)));
        Training.Builder training = Training.builder(costs);
        training.add(1, 0);
        training.add(2, Duration.ofHours(1).toMillis());
        var cache = new TestCache("static-fc", slots(1, 1).withCosts(costs).withTraining(training.build()));

        cache.ask(1, 50);
        cache.ask(2, 10);

        assertThat(cache.queries()).containsExactly(2L);
    }

    @Test
    void hybridKeepsTheTrainedQueriesWhileTheRestComeAndGo() {
        var cache = new TestCache(
                "sdc:static-freq+ql-lru", slots(5, 1).withTraining(TRAINING).withStaticShare(0.4));

        cache.askEach(1, 2, 50, 51, 52, 53, 4);

        assertThat(cache.queries()).containsExactly(1L, 2L, 4L, 52L, 53L);
    }

    @Test
    void hybridRestoresIntoBothParts() {
        var cache = new TestCache("sdc:static-freq+ql-lru", slots(4, 1).withTraining(TRAINING));

        cache.restore(
                Aging.NONE,
                LongStream.of(5, 50, 2, 1)
                        .mapToObj(query -> TestCache.stored(query, 1))
                        .toList());
        cache.askEach(51);

        assertThat(cache.queries()).containsExactly(1L, 2L, 50L, 51L);
    }

    private static Training days(long[]... queriesByDay) {
        Training.Builder builder = Training.builder(CostModel.TIME);
        for (int day = 0; day < queriesByDay.length; day++) {
            for (long query : queriesByDay[day]) {
                builder.add(query, Duration.ofDays(day).toMillis());
            }
        }
        return builder.build();
    }
}
