package io.longpole.core.policy;

import static io.longpole.core.policy.TestCache.entries;
import static io.longpole.core.policy.TestCache.entry;
import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.cost.CostModel;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GpacsTest {
    @Property(tries = 60, seed = "4")
    void agreesWithTheNaiveVersion(@ForAll boolean e1, @ForAll boolean inBytes, @ForAll long seed) {
        Capacity capacity = inBytes ? Capacity.bytes(90) : Capacity.entries(18);
        var cache = new TestCache(e1 ? "gpacs-e1" : "gpacs-e2", PolicyOptions.of(capacity, RandomTraffic.RESOURCES));
        var naive = new NaiveGpacs(capacity, e1);
        var traffic = new RandomTraffic(seed);

        for (int event = 1; event <= 200; event++) {
            long query = traffic.query();
            List<Entry> answers = traffic.answers().stream()
                    .filter(entry -> entry.bytes() < 10)
                    .toList();
            if (event % 9 == 0) {
                cache.remove(query, TestCache.resourcesOf(answers));
                naive.remove(query, TestCache.resourcesOf(answers));
            } else {
                cache.ask(query, answers);
                naive.ask(query, answers);
            }

            assertThat(cache.queries()).allMatch(id -> cache.cached(id).equals(naive.cached(id)));
            assertThat(cache.cached(query)).isEqualTo(naive.cached(query));
        }
    }

    @Test
    void e1FreesOnlyWhatIsNeededWhereE2FreesMore() {
        var e1 = new TestCache("gpacs-e1", slots(3, 3));
        var e2 = new TestCache("gpacs-e2", slots(3, 3));

        for (TestCache cache : List.of(e1, e2)) {
            cache.ask(1, 10, 11, 12);
            cache.ask(2, 10);
        }

        assertThat(e1.cached(1)).isEqualTo(ResourceSet.of(1, 2));
        assertThat(e2.cached(1)).isEqualTo(ResourceSet.EMPTY);
    }

    @Test
    void entriesAreWorthlessOnceASlowerOneHasExpired() {
        var cache = new TestCache("gpacs", slots(3, 2));
        cache.ask(1, 1);
        cache.ask(2, 500, 900);

        cache.remove(2, ResourceSet.of(1));
        cache.ask(3, 5, 5);

        assertThat(cache.queries()).containsExactly(1L, 3L);
    }

    @Test
    void lateEntryRaisesTheValueOfItsQuery() {
        var cache = new TestCache("gpacs", slots(3, 2));
        cache.ask(1, 40);
        cache.ask(2, 20);

        cache.storeLate(1, entry(1, 900));
        cache.ask(3, 30);

        assertThat(cache.queries()).containsExactly(1L, 3L);
    }

    @Test
    void fasterEntryWithAHighFeeOutlivesASlowerFreeOne() {
        var cache = new TestCache("gpacs", slots(2, 2).withCosts(CostModel.blend(1, 100)));
        cache.ask(1, List.of(new Entry(0, 10, 5, 1, Entry.NEVER), entry(1, 50)));

        cache.ask(2, 1);

        assertThat(cache.cached(1)).isEqualTo(ResourceSet.of(0));
    }

    @Test
    void queryLargerThanTheCacheKeepsItsDearestEntries() {
        var cache = new TestCache("gpacs", slots(2, 3));

        cache.ask(1, 300, 1, 200);

        assertThat(cache.cached(1)).isEqualTo(ResourceSet.of(0, 2));
    }

    @Test
    void entryLargerThanTheCacheEvictsNothingElse() {
        var cache = new TestCache("gpacs", PolicyOptions.of(Capacity.bytes(100), 1));
        cache.ask(1, 1);

        cache.ask(2, List.of(new Entry(0, 5_000, 0, 101, Entry.NEVER)));

        assertThat(cache.queries()).containsExactly(1L);
    }

    @Test
    void restoredAgingCountsOnlyIfThePolicyIsTheSame() {
        var content = List.of(stored(1, 50, 0), stored(2, 10, 100));
        var same = new TestCache("gpacs", slots(1, 1));
        var changed = new TestCache("gpacs", slots(1, 1));

        same.restore(new Aging(List.of(100.0)), content);
        changed.restore(Aging.NONE, content);

        assertThat(same.queries()).containsExactly(2L);
        assertThat(changed.queries()).containsExactly(1L);
    }

    private static StoredQuery stored(long query, double latency, double aging) {
        return new StoredQuery(query, 1, 0, new Aging(List.of(aging)), ResourceSet.of(0), entries(latency), List.of());
    }
}
