package io.longpole.broker.observe;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.pipeline.SearchListener;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Status;
import io.longpole.engine.request.SearchResponse;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.DoubleAdder;

/** What the replies cost and what the cache saved. Every series exists from the start, and none depends on a query. */
@Singleton
public class SearchMetrics implements SearchListener {
    /** How much of a reply came from a cache. */
    private enum Source {
        NEAR,
        HIT,
        PARTIAL,
        MISS,
        BYPASS
    }

    /** Adders that are read at a scrape. A search moves thirty, and a counter would look for a trace at each. */
    private record OfResource(Map<Status, DoubleAdder> lookUps, DoubleAdder savedCalls, DoubleAdder savedFees) {}

    private final Map<Source, Timer> requests = new EnumMap<>(Source.class);
    private final Map<String, OfResource> resources = new HashMap<>();
    private final DoubleAdder savedWait = new DoubleAdder();

    SearchMetrics(Settings settings, MeterRegistry registry) {
        for (Source source : Source.values()) {
            requests.put(
                    source,
                    Latencies.timer("longpole.requests")
                            .description("Searches, until their results are merged")
                            .tag("cache", source.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
        for (ResourceSettings resource : settings.resources()) {
            Tags tags = Tags.of("resource", resource.name());
            var lookUps = new EnumMap<Status, DoubleAdder>(Status.class);
            for (Status status : Status.values()) {
                lookUps.put(
                        status,
                        counter(
                                registry,
                                "longpole.lookups",
                                "What resources gave to searches",
                                tags.and("status", status.label())));
            }
            resources.put(
                    resource.name(),
                    new OfResource(
                            lookUps,
                            counter(registry, "longpole.saved.calls", "Answers that needed no call of their own", tags),
                            counter(registry, "longpole.saved.fees", "The fees of those calls", tags)));
        }
        FunctionCounter.builder("longpole.saved.wait", savedWait, DoubleAdder::sum)
                .description("How much longer the searches would have waited with no cache")
                .baseUnit("seconds")
                .register(registry);
    }

    @Override
    public void onSearchEnd(
            RequestContext context, SearchResponse response, List<CompletableFuture<ResourceResult>> late) {
        long waitedNanos = 0;
        long uncachedNanos = 0;
        int cached = 0;
        for (ResourceResult result : response.resources()) {
            Resource resource = result.source();
            OfResource counters = Objects.requireNonNull(resources.get(resource.name()));
            Objects.requireNonNull(counters.lookUps().get(result.status())).add(1);
            waitedNanos = Math.max(waitedNanos, result.took().toNanos());
            if (result instanceof ResourceResult.Answered answer && answer.status() != Status.MISS) {
                uncachedNanos = Math.max(
                        uncachedNanos,
                        Math.min(
                                answer.entry().latencyMicros() * 1_000,
                                context.request().waitFor(resource).toNanos()));
                cached += answer.isStraightFromTheCache() ? 1 : 0;
                // A stale answer has a call behind it.
                if (answer.status() != Status.STALE) {
                    counters.savedCalls().add(1);
                    if (resource.settings().fee() > 0) {
                        counters.savedFees().add(resource.settings().fee());
                    }
                }
            }
        }
        savedWait.add(Math.max(0, uncachedNanos - waitedNanos) / 1e9);
        Objects.requireNonNull(requests.get(sourceOf(context, response, cached)))
                .record(context.waitedAt(System.nanoTime()));
    }

    private static Source sourceOf(RequestContext context, SearchResponse response, int cached) {
        if (response.near()) {
            return Source.NEAR;
        }
        if (!context.request().mayRead()) {
            return Source.BYPASS;
        }
        if (cached == 0) {
            return Source.MISS;
        }
        return cached == response.resources().size() ? Source.HIT : Source.PARTIAL;
    }

    private static DoubleAdder counter(MeterRegistry registry, String name, String description, Tags tags) {
        var count = new DoubleAdder();
        FunctionCounter.builder(name, count, DoubleAdder::sum)
                .description(description)
                .tags(tags)
                .register(registry);
        return count;
    }
}
