package io.longpole.core.policy;

import static io.longpole.core.policy.Replay.missCost;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.longpole.core.cost.CostModel;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The searches that claim to be exact, against trying every subset. */
class OptimalityTest {
    private static final int QUERIES = 3;
    private static final int RESOURCES = 3;
    private static final CostModel BLEND = CostModel.blend(1, 4);

    @Property(tries = 150, seed = "5")
    void elOptimalFreesSlotsAtTheLeastCost(
            @ForAll long seed, @ForAll boolean fees, @ForAll @IntRange(min = 1, max = 8) int needed) {
        List<Entry> incoming = TestCache.entries(new double[needed]);
        assertOptimal(
                entries(seed, QUERIES * RESOURCES), Capacity.Unit.ENTRIES, fees ? BLEND : CostModel.TIME, incoming);
    }

    @Property(tries = 150, seed = "6")
    void elOptimalFreesBytesAtTheLeastCost(@ForAll long seed, @ForAll @IntRange(min = 1, max = 18) int needed) {
        List<Entry> incoming = List.of(new Entry(0, 1, 0, needed, Entry.NEVER));
        assertOptimal(entries(seed, QUERIES * RESOURCES), Capacity.Unit.BYTES, CostModel.TIME, incoming);
    }

    @Property(tries = 200, seed = "7")
    void cheapestCutWithFeesHasTheLowestCostForItsSizeOfAnySubset(@ForAll long seed) {
        List<Entry> entries = entries(seed, 6);
        Capacity capacity = Capacity.bytes(1_000);
        var query = new CachedQuery(1);
        query.requested(ResourceSet.first(6), 1);
        query.store(entries, PolicyOptions.of(capacity, 6).withCosts(BLEND));

        double lowest = LongStream.range(1, 1 << 6)
                .mapToObj(mask -> subset(entries, mask))
                .mapToDouble(subset -> missCost(subset, BLEND) / sizeOf(subset, capacity))
                .min()
                .orElseThrow();

        assertThat(Prefixes.cheapest(query).worth()).isCloseTo(lowest, within(1e-9));
    }

    private static void assertOptimal(List<Entry> all, Capacity.Unit unit, CostModel costs, List<Entry> incoming) {
        var capacity = new Capacity(sizeOf(all, new Capacity(0, unit)), unit);
        var cache = new TestCache(
                "el-optimal", PolicyOptions.of(capacity, all.size()).withCosts(costs));
        IntStream.range(0, QUERIES).forEach(query -> cache.ask(query, subset(all, resourcesOf(query))));

        cache.ask(QUERIES, incoming);

        long evicted = IntStream.range(0, QUERIES)
                .mapToLong(query -> resourcesOf(query) & ~cache.cached(query).bits())
                .sum();
        double least = LongStream.range(0, 1L << all.size())
                .filter(mask -> sizeOf(subset(all, mask), capacity) >= sizeOf(incoming, capacity))
                .mapToDouble(mask -> addedCost(all, mask, costs))
                .min()
                .orElseThrow();
        assertThat(addedCost(all, evicted, costs)).isCloseTo(least, within(1e-9));
    }

    /** Each query has resources of its own, so that one mask names any set of entries. */
    private static long resourcesOf(int query) {
        return ResourceSet.first(RESOURCES).bits() << (query * RESOURCES);
    }

    private static double addedCost(List<Entry> all, long evicted, CostModel costs) {
        return IntStream.range(0, QUERIES)
                .mapToDouble(query -> missCost(subset(all, evicted & resourcesOf(query)), costs))
                .sum();
    }

    private static long sizeOf(List<Entry> entries, Capacity capacity) {
        return entries.stream().mapToLong(capacity::sizeOf).sum();
    }

    private static List<Entry> subset(List<Entry> entries, long mask) {
        return entries.stream()
                .filter(entry -> ResourceSet.ofBits(mask).contains(entry.resource()))
                .toList();
    }

    private static List<Entry> entries(long seed, int count) {
        var random = new Random(seed);
        return IntStream.range(0, count)
                .mapToObj(resource ->
                        new Entry(resource, random.nextInt(40), random.nextInt(5), random.nextInt(2, 9), Entry.NEVER))
                .toList();
    }
}
