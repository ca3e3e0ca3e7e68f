package io.longpole.manager.metrics;

import io.longpole.core.policy.Capacity;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.Settings;
import io.longpole.manager.eviction.PolicyConfig;
import io.longpole.service.StoreApplication;
import io.longpole.store.CacheStore;
import io.longpole.store.Inspector;
import io.longpole.store.Usage;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.Cancellable;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Reads the whole store's gauges from Redis every few seconds. So every manager gives the same ones, and a shard whose
 * manager is stuck or gone still shows its lag. While Redis does not answer, they are NaN.
 */
@Startup
@Singleton
class StoreGauges {
    private static final Duration INTERVAL = Duration.ofSeconds(5);

    private final CacheStore store;
    private final Inspector inspector;
    private final CacheSettings cache;
    private final MeterRegistry registry;
    private volatile Optional<Reading> last = Optional.empty();
    private volatile Cancellable readings = () -> {};

    private record Reading(Usage usage, Capacity capacity, Inspector.Lag lag) {
        double fill() {
            long used = capacity.unit() == Capacity.Unit.BYTES ? usage.bytes() : usage.entries();
            return (double) used / Math.max(1, capacity.amount());
        }
    }

    StoreGauges(CacheStore store, Inspector inspector, Settings settings, MeterRegistry registry) {
        this.store = store;
        this.inspector = inspector;
        this.cache = settings.cache();
        this.registry = registry;
        gauge("cache.entries", "Entries in the cache", reading ->
                (double) reading.usage().entries());
        gauge("cache.bytes", "Their size against the capacity", reading ->
                (double) reading.usage().bytes());
        gauge("cache.fill.ratio", "The share of the capacity that is taken", Reading::fill);
        gauge("stream.lag.events", "Events that wait for a manager", reading ->
                (double) reading.lag().events());
        gauge(
                "stream.lag.seconds",
                "How long the oldest has waited",
                reading -> reading.lag().age().toMillis() / 1e3);
        gauge(
                "shards.unmanaged",
                "Shards that no manager holds",
                reading -> store.shardCount() - reading.usage().managedShards());
    }

    void start(@Observes StoreApplication.Started started) {
        readings = Multi.createFrom()
                .ticks()
                .every(INTERVAL)
                .onOverflow()
                .drop()
                .onItem()
                .transformToUniAndConcatenate(tick -> read())
                .subscribe()
                .with(reading -> last = reading);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        readings.cancel();
    }

    private Uni<Optional<Reading>> read() {
        return Uni.combine()
                .all()
                .unis(store.usage(), store.overrides(), inspector.lag())
                .with((usage, overrides, lag) -> Optional.of(
                        new Reading(usage, PolicyConfig.of(overrides, cache).capacity(), lag)))
                .ifNoItem()
                .after(INTERVAL)
                .fail()
                .onFailure()
                .recoverWithItem(Optional.empty());
    }

    private void gauge(String name, String description, ToDoubleFunction<Reading> figure) {
        Gauge.builder("longpole." + name, () -> last.map(figure::applyAsDouble).orElse(Double.NaN))
                .description(description)
                .register(registry);
    }
}
