package io.longpole.core.policy;

import io.longpole.core.cost.CostModel;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;

/** Seeded events of every kind, over so few queries and costs that repeats and ties are common. */
final class RandomTraffic {
    static final int RESOURCES = 4;
    private static final int QUERIES = 16;

    private final Random random;
    private long nowMillis;

    RandomTraffic(long seed) {
        random = new Random(seed);
    }

    long query() {
        return Math.min(random.nextInt(QUERIES), random.nextInt(QUERIES));
    }

    /** Answers from a subset of the resources, which may include one more than the policy was told of. */
    List<Entry> answers() {
        return resources().stream().mapToObj(this::entry).toList();
    }

    Entry entry(int resource) {
        int bytes = random.nextInt(40) == 0 ? 1_000 : 1 + random.nextInt(8);
        long expiry = random.nextBoolean() ? Entry.NEVER : nowMillis + random.nextInt(50_000_000);
        return new Entry(resource, random.nextInt(30), random.nextInt(4), bytes, expiry);
    }

    ResourceSet resources() {
        return ResourceSet.ofBits(random.nextInt(1 << (RESOURCES + 1)));
    }

    Training training(CostModel costs) {
        Training.Builder builder = Training.builder(costs);
        for (int i = 0; i < 30; i++) {
            builder.add(query(), random.nextInt(300_000_000));
        }
        return builder.build();
    }

    List<StoredQuery> content() {
        return LongStream.range(0, QUERIES)
                .mapToObj(this::stored)
                .filter(stored -> !stored.cached().isEmpty())
                .toList();
    }

    void sendEvent(TestCache cache) {
        // Brokers' clocks differ, so time may step back.
        nowMillis += random.nextInt(-1_000, 4_000_000);
        cache.setTime(nowMillis);
        switch (random.nextInt(12)) {
            case 0 -> cache.storeLate(query(), entry(random.nextInt(RESOURCES + 1)));
            case 1 -> cache.storeLate(query(), entry(ResourceSet.LIMIT - 1));
            case 2 -> cache.remove(query(), resources());
            case 3 -> cache.report(new Request(query(), nowMillis, resources(), answers()));
            case 4 -> cache.report(new Request(query(), nowMillis, resources(), List.of()));
            default -> cache.ask(query(), answers());
        }
    }

    private StoredQuery stored(long query) {
        List<Entry> cached = answers();
        List<Entry> absent = resources().minus(TestCache.resourcesOf(cached)).stream()
                .mapToObj(this::entry)
                .toList();
        var aging = new Aging(List.of(random.nextDouble()));
        return new StoredQuery(query, random.nextInt(5), query - QUERIES, aging, resources(), cached, absent);
    }
}
