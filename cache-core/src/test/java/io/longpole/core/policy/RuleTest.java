package io.longpole.core.policy;

import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.cost.CostModel;
import io.longpole.core.cost.HourlyPrices;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleTest {
    @ParameterizedTest
    @CsvSource({"lru, 1", "lfu, 2", "lcu, 3", "lfcu, 4", "gds, 5", "gdsf, 6"})
    void eachRuleHasItsOwnVictim(String rule, long victim) {
        var cache = new TestCache(
                "ql-" + rule, PolicyOptions.of(Capacity.bytes(154), 1).withK(1));
        askOften(cache, 1, 9, 900, 1);
        askOften(cache, 2, 1, 900, 1);
        askOften(cache, 3, 9, 10, 1);
        askOften(cache, 4, 2, 20, 1);
        askOften(cache, 5, 9, 100, 100);
        askOften(cache, 6, 2, 100, 50);

        cache.ask(7, 1);

        assertThat(cache.queries()).hasSize(6).doesNotContain(victim);
    }

    @ParameterizedTest
    @CsvSource({"ql-lcu, true", "ql-gds, false"})
    void onlyAgingEndsTheStayOfACostlyIdleQuery(String name, boolean stays) {
        var cache = new TestCache(name, slots(2, 1));
        cache.ask(0, 10);

        cache.askEach(LongStream.rangeClosed(1, 12).toArray());

        assertThat(cache.queries().contains(0L)).isEqualTo(stays);
    }

    @Test
    void frequencyIsForgottenWithTheLastEntry() {
        var cache = new TestCache("ql-lfu", slots(2, 1));
        cache.askEach(1, 1, 1, 2, 2);

        cache.remove(1, ResourceSet.of(0));
        cache.askEach(1, 3);

        assertThat(cache.queries()).containsExactly(2L, 3L);
    }

    @Test
    void partitionsShareTheFrequencyOfAQuery() {
        var cache = new TestCache("rl-lfu", slots(4, 2));
        cache.askEach(1, 1, 1);
        cache.ask(1, 1, 1);
        cache.ask(2, 1, 1);
        cache.ask(2, 1, 1);

        cache.ask(3, 1, 1);

        assertThat(cache.cached(1)).isEqualTo(ResourceSet.of(0, 1));
    }

    @Test
    void queryIsPricedAtItsLastRequest() {
        var costs = CostModel.pricedTime(HourlyPrices.of(0, List.of(9.0, 1.0)));
        var cache = new TestCache("ql-lcu", slots(2, 1).withCosts(costs));
        cache.ask(1, 10);
        cache.ask(2, 20);

        cache.setTime(Duration.ofHours(1).toMillis());
        cache.ask(2, 20);
        cache.ask(3, 20);

        assertThat(cache.queries()).containsExactly(1L, 3L);
    }

    private static void askOften(TestCache cache, long query, int times, double latency, int bytes) {
        for (int i = 0; i < times; i++) {
            cache.ask(query, List.of(new Entry(0, latency, 0, bytes, Entry.NEVER)));
        }
    }
}
