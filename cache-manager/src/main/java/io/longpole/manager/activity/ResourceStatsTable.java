package io.longpole.manager.activity;

import io.longpole.core.policy.Tier;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.manager.index.ShardIndex.Occupancy;
import io.longpole.store.Event;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What each configured resource has lately given, in one shard or in all. It belongs to one thread. */
public final class ResourceStatsTable {
    public static final String NOTE = "resources";

    private static final Duration HALF_LIFE = Duration.ofMinutes(1);
    private static final int SAMPLES = 100;

    private final Map<String, ResourceStats> byResource = new LinkedHashMap<>();
    private long asOfMillis;

    private ResourceStatsTable(List<String> resources, long nowMillis) {
        resources.forEach(name -> byResource.put(name, new ResourceStats()));
        this.asOfMillis = nowMillis;
    }

    /** Adds up what the notes say of these resources. A damaged note is left out; its manager will write another. */
    public static ResourceStatsTable of(List<String> resources, List<Buffer> notes, long nowMillis) {
        var sum = new ResourceStatsTable(resources, nowMillis);
        for (Buffer note : notes) {
            decode(resources, note).ifPresent(shard -> {
                shard.fadeUntil(nowMillis);
                shard.byResource.forEach((name, stats) ->
                        Objects.requireNonNull(sum.byResource.get(name)).add(stats));
            });
        }
        return sum;
    }

    public void observe(List<Event> events, long nowMillis) {
        if (!events.isEmpty() && nowMillis - asOfMillis >= 1_000) {
            fadeUntil(nowMillis);
        }
        for (Event event : events) {
            if (event instanceof Event.Requested request && request.hasCosts()) {
                observe(request);
            } else if (event instanceof Event.RenewalFailed call) {
                Optional.ofNullable(byResource.get(call.resource()))
                        .ifPresent(stats -> stats.count(call.call(), call.timeMillis(), 0));
            } else if (event instanceof Event.StoredLate late) {
                // Without its late answers, a slow resource would seem no slower than its wait.
                Optional.ofNullable(byResource.get(late.entry().resource()))
                        .ifPresent(stats -> stats.latencies.add(late.entry().latencyMillis()));
            }
        }
    }

    private void observe(Event.Requested request) {
        List<ResourceUsage> served = request.served();
        for (int place = 0; place < served.size(); place++) {
            ResourceStats stats = byResource.get(request.asked().get(place));
            if (stats != null) {
                stats.count(served.get(place), request.timeMillis(), request.times());
            }
        }
        IntToDoubleFunction millis =
                place -> served.get(place).hit() ? 0 : served.get(place).latencyMicros() / 1e3;
        for (Tier tier : request.tiers()) {
            int longPole = tier.longPole(millis, place -> served.get(place).answers());
            ResourceStats stats = byResource.get(request.asked().get(longPole));
            if (stats != null) {
                stats.longPoleMillis += millis.applyAsDouble(longPole);
            }
        }
    }

    /** A note of the statistics, and of what the resources now have in the shard. */
    public Buffer encode(Map<String, Occupancy> occupancies) {
        var resources = new JsonObject();
        byResource.forEach((name, stats) -> {
            Occupancy occupancy = occupancies.getOrDefault(name, new Occupancy(0, 0));
            stats.entries = occupancy.entries();
            stats.bytes = occupancy.bytes();
            resources.put(name, stats.toJson());
        });
        return JsonObject.of("time", asOfMillis, "resources", resources).toBuffer();
    }

    /** Response times that are spread as a resource's recent ones were; none if it has not answered. */
    public List<Double> sampleMillis(String resource) {
        Latencies latencies = byResource.getOrDefault(resource, new ResourceStats()).latencies;
        return IntStream.range(0, SAMPLES)
                .mapToObj(sample -> latencies.quantileMillis((sample + 0.5) / SAMPLES))
                .flatMap(Optional::stream)
                .toList();
    }

    /** Empty if nothing is cached. */
    public Optional<Integer> meanEntryBytes() {
        long entries =
                byResource.values().stream().mapToLong(stats -> stats.entries).sum();
        long bytes =
                byResource.values().stream().mapToLong(stats -> stats.bytes).sum();
        return entries == 0 ? Optional.empty() : Optional.of((int) (bytes / entries));
    }

    Map<String, ResourceStats> byResource() {
        return byResource;
    }

    private void fadeUntil(long nowMillis) {
        double factor = Math.pow(0.5, (double) Math.max(0, nowMillis - asOfMillis) / HALF_LIFE.toMillis());
        byResource.values().forEach(stats -> stats.fade(factor));
        asOfMillis = nowMillis;
    }

    private static Optional<ResourceStatsTable> decode(List<String> resources, Buffer note) {
        try {
            var json = new JsonObject(note);
            var resourceStats = new ResourceStatsTable(List.of(), json.getLong("time"));
            JsonObject noted = json.getJsonObject("resources");
            resources.stream()
                    .filter(noted::containsKey)
                    .forEach(name ->
                            resourceStats.byResource.put(name, ResourceStats.fromJson(noted.getJsonObject(name))));
            return Optional.of(resourceStats);
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }
}
