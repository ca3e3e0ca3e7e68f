package io.longpole.manager.freshness;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.longpole.core.freshness.TtlLearner;
import io.longpole.engine.freshness.LearnedTtl;
import io.longpole.engine.guard.Resource;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.longpole.store.Shards;
import io.longpole.store.SharedAgreement;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads each resource's agreement and TTL from the store. Thread-safe. */
@Singleton
public class LearnedTtls {
    private final SharedAgreement store;
    private final Map<ResourceSettings, LearnedTtl> byResource = new LinkedHashMap<>();

    /**
     * One resource. Agreements are percentages.
     *
     * @param ttlSeconds the TTL in force, which lies between the next two
     * @param compared false if its answers are not stored, or differ by user
     */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record ResourceFreshness(
            String name,
            double ttlSeconds,
            double minTtlSeconds,
            double maxTtlSeconds,
            double minAgreement,
            boolean compared,
            List<AtAge> agreementByAge) {}

    /** The means of the comparisons in one band of age. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record AtAge(double ageSeconds, double agreement, double comparisons) {}

    LearnedTtls(Shards shards, Settings settings) {
        this.store = new SharedAgreement(shards);
        settings.resources().forEach(resource -> byResource.put(resource, Resource.learnedTtlOf(resource)));
    }

    /** In the order of the settings. */
    public Uni<List<ResourceFreshness>> read() {
        List<LearnedTtl> all = List.copyOf(byResource.values());
        return Uni.createFrom()
                .completionStage(() ->
                        store.readLearned(all.stream().map(LearnedTtl::name).toList()))
                .map(states -> {
                    IntStream.range(0, all.size()).forEach(i -> all.get(i).follow(states.get(i)));
                    return lastRead();
                });
    }

    /** Before the first reading, nothing has been learned. */
    public List<ResourceFreshness> lastRead() {
        return byResource.entrySet().stream()
                .map(one -> describe(one.getKey(), one.getValue()))
                .toList();
    }

    private static ResourceFreshness describe(ResourceSettings resource, LearnedTtl learned) {
        TtlLearner.Bounds bounds = resource.ttlBounds();
        return new ResourceFreshness(
                resource.name(),
                learned.ttl().toMillis() / 1e3,
                bounds.ttl().toMillis() / 1e3,
                bounds.maxTtl().toMillis() / 1e3,
                rounded(100 * bounds.minAgreement()),
                resource.isCompared(),
                learned.agreementByAge().stream()
                        .map(point -> new AtAge(
                                rounded(point.ageMillis() / 1e3),
                                rounded(100 * point.agreement()),
                                rounded(point.comparisons())))
                        .toList());
    }

    private static double rounded(double value) {
        return Math.round(value * 100) / 100.0;
    }
}
