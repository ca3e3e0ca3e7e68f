package io.longpole.manager.eviction;

import io.longpole.manager.index.ShardIndex.Removals;
import io.longpole.manager.shadow.Traffic;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicInteger;

/** The metrics of the shards that this manager holds, added up, so that no label grows with the shards. Thread-safe. */
final class ShardMeters {
    private final AtomicInteger held = new AtomicInteger();
    private final Counter rebuilds;
    private final Counter events;
    private final Counter evicted;
    private final Counter expired;
    private final Counter costSaved;
    private final Counter costSpent;

    ShardMeters(MeterRegistry registry) {
        Gauge.builder("longpole.shards.held", held::get)
                .description("Shards that this manager holds")
                .register(registry);
        rebuilds = Counter.builder("longpole.rebuilds")
                .description("Times that a shard was read from Redis")
                .register(registry);
        events = Counter.builder("longpole.events")
                .description("Events given to the policy")
                .register(registry);
        evicted = evictions(registry, "capacity");
        expired = evictions(registry, "expiry");
        costSaved = Counter.builder("longpole.cost.saved")
                .description("The cost that hits saved, by cache.cost")
                .register(registry);
        costSpent = Counter.builder("longpole.cost.spent")
                .description("The cost of misses, by cache.cost")
                .register(registry);
    }

    /** Counts a shard as held for as long as the work lasts. */
    void holding(Runnable work) {
        rebuilds.increment();
        held.incrementAndGet();
        try {
            work.run();
        } finally {
            held.decrementAndGet();
        }
    }

    void count(int batchSize, Traffic traffic, Removals removals) {
        events.increment(batchSize);
        evicted.increment((double) removals.evicted());
        expired.increment((double) removals.expired());
        costSaved.increment(traffic.saved().cost());
        costSpent.increment(traffic.live().cost());
    }

    private static Counter evictions(MeterRegistry registry, String reason) {
        return Counter.builder("longpole.evictions")
                .description("Entries deleted")
                .tag("reason", reason)
                .register(registry);
    }
}
