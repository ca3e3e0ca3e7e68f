package io.longpole.broker.observe;

import io.longpole.engine.pipeline.SearchListener;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Status;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.request.SearchWait;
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
        int cached = 0;
        for (ResourceResult result : response.resources()) {
            if (!result.isListed()) {
                continue;
            }
            OfResource counters = Objects.requireNonNull(resources.get(result.resource()));
            Objects.requireNonNull(counters.lookUps().get(result.status())).add(1);
            cached += result instanceof ResourceResult.Answered answer && answer.isStraightFromTheCache() ? 1 : 0;
            if (result.savedACall()) {
                counters.savedCalls().add(1);
                if (result.source().settings().fee() > 0) {
                    counters.savedFees().add(result.source().settings().fee());
                }
            }
        }
        savedWait.add(
                new SearchWait(context.request(), response.resources()).saved().toNanos() / 1e9);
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
        return cached == response.usedPlaces().size() ? Source.HIT : Source.PARTIAL;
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
