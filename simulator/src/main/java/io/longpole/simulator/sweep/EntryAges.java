package io.longpole.simulator.sweep;

import io.longpole.core.freshness.TtlLearner;
import io.longpole.core.policy.ResourceSet;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** The ages of one run's entries under a {@link ResultChange}: how true they still are, and what TTLs a broker would learn. */
final class EntryAges {
    private static final int RESULTS = 10;

    private final ResultChange change;
    private final RandomGenerator random;
    private final int resources;
    private final Long2ObjectMap<long[]> storedAtMillis = new Long2ObjectOpenHashMap<>();
    /** One for each resource, or none if the TTL is fixed. */
    private final List<Learning> learning = new ArrayList<>();

    /** A learner, and the slots of its sample of queries, as Redis keeps them. */
    private static final class Learning {
        final TtlLearner learner;
        final long horizonMillis;
        final int[] owners = new int[TtlLearner.SAMPLED_QUERIES];
        final long[] calledAtMillis = new long[TtlLearner.SAMPLED_QUERIES];

        Learning(TtlLearner.Bounds bounds) {
            this.learner = new TtlLearner(bounds);
            this.horizonMillis = bounds.horizon().toMillis();
            Arrays.fill(owners, -1);
        }
    }

    EntryAges(Scenario scenario, ResultChange change) {
        this.change = change;
        this.random = new SplittableRandom(scenario.seed());
        this.resources = scenario.costs().resources().size();
        change.maxTtl().ifPresent(maxTtl -> {
            var bounds = new TtlLearner.Bounds(scenario.ttl().orElseThrow(), maxTtl, change.minAgreement());
            for (int resource = 0; resource < resources; resource++) {
                learning.add(new Learning(bounds));
            }
        });
    }

    /** Those of a query's entries that are older than their TTL has become since they were stored. */
    ResourceSet outdated(int query, ResourceSet cached, long nowMillis) {
        if (learning.isEmpty() || cached.isEmpty()) {
            return ResourceSet.EMPTY;
        }
        long[] stored = storedAtMillis.get(query);
        return ResourceSet.of(cached.stream()
                .filter(resource -> nowMillis - stored[resource]
                        >= learning.get(resource)
                                .learner
                                .ttlOf(stored[resource])
                                .toMillis())
                .toArray());
    }

    /** The sum of the agreements of these hits. */
    double agreementOf(int query, ResourceSet hits, long nowMillis) {
        long[] stored = storedAtMillis.get(query);
        return hits.stream()
                .mapToDouble(resource -> change.agreementAt(nowMillis - stored[resource]))
                .sum();
    }

    /** Takes note of a new entry, and gives its TTL if that is learned. */
    Optional<Duration> store(int query, int resource, long nowMillis) {
        storedAtMillis.computeIfAbsent(query, first -> new long[resources])[resource] = nowMillis;
        if (learning.isEmpty()) {
            return Optional.empty();
        }
        Learning own = learning.get(resource);
        Duration ttl = own.learner.ttl();
        int slot = Math.floorMod(HashCommon.murmurHash3(query), own.owners.length);
        long ageMillis = nowMillis - own.calledAtMillis[slot];
        if (own.owners[slot] == query && ageMillis > 0) {
            double chance = change.agreementAt(ageMillis);
            long kept = random.doubles(RESULTS).filter(draw -> draw < chance).count();
            own.learner.observe(nowMillis, ageMillis, (double) kept / RESULTS);
        }
        if (own.owners[slot] == query || own.owners[slot] < 0 || ageMillis > own.horizonMillis) {
            own.owners[slot] = query;
            own.calledAtMillis[slot] = nowMillis;
        }
        return Optional.of(ttl);
    }
}
