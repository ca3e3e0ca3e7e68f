package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Resource-level eviction (Bakkal 2015, section 3.3.2): each resource has an equal share of the capacity and its own L.
 *
 * <p>Only F is shared. Every request reaches each partition that holds its query, so they all agree on it. A resource
 * beyond the configured ones shares a partition with one of them.
 */
final class PartitionedPolicy implements Policy {
    private final List<RulePolicy> partitions;

    PartitionedPolicy(Rule rule, PolicyOptions options) {
        partitions = IntStream.range(0, options.resources())
                .mapToObj(index -> options.withCapacity(options.capacity().share(index, options.resources())))
                .map(share -> new RulePolicy(Level.ENTRY, rule, VictimSearch.LOWEST, share))
                .toList();
    }

    @Override
    public void onRequest(Request request, Victims victims) {
        long frequency = frequency(request.query()) + 1;
        for (int index = 0; index < partitions.size(); index++) {
            var part =
                    new Request(request.query(), request.timeMillis(), request.asked(), share(request.stored(), index));
            partitions.get(index).onRequest(part, frequency, victims);
        }
    }

    @Override
    public void onLateEntry(long query, long timeMillis, Entry entry, Victims victims) {
        RulePolicy partition = partitions.get(partitionOf(entry));
        if (partition.cached(query).isEmpty()) {
            partition.onRequest(Request.ofLateEntry(query, timeMillis, entry), Math.max(1, frequency(query)), victims);
        } else {
            partition.onLateEntry(query, timeMillis, entry, victims);
        }
    }

    @Override
    public void onRemoval(long query, ResourceSet resources) {
        partitions.forEach(partition -> partition.onRemoval(query, resources));
    }

    @Override
    public void restore(Aging aging, List<StoredQuery> queries, Victims victims) {
        boolean resumes = aging.levels().size() == partitions.size();
        for (int index = 0; index < partitions.size(); index++) {
            partitions
                    .get(index)
                    .restore(resumes ? share(aging, index) : Aging.NONE, shareOfAll(queries, index), victims);
        }
    }

    @Override
    public ResourceSet cached(long query) {
        ResourceSet cached = ResourceSet.EMPTY;
        for (RulePolicy partition : partitions) {
            cached = cached.union(partition.cached(query));
        }
        return cached;
    }

    @Override
    public long used() {
        return partitions.stream().mapToLong(Policy::used).sum();
    }

    @Override
    public Aging aging() {
        return new Aging(partitions.stream()
                .flatMap(partition -> partition.aging().levels().stream())
                .toList());
    }

    private long frequency(long query) {
        for (RulePolicy partition : partitions) {
            long frequency = partition.frequency(query);
            if (frequency > 0) {
                return frequency;
            }
        }
        return 0;
    }

    private List<StoredQuery> shareOfAll(List<StoredQuery> queries, int index) {
        return queries.stream()
                .map(stored -> new StoredQuery(
                        stored.query(),
                        stored.frequency(),
                        stored.lastRequestMillis(),
                        share(stored.aging(), index),
                        stored.asked(),
                        share(stored.cached(), index),
                        List.of()))
                .filter(part -> !part.cached().isEmpty())
                .toList();
    }

    private List<Entry> share(List<Entry> entries, int index) {
        var share = new ArrayList<Entry>(1);
        for (Entry entry : entries) {
            if (partitionOf(entry) == index) {
                share.add(entry);
            }
        }
        return share;
    }

    private static Aging share(Aging aging, int index) {
        return new Aging(List.of(aging.level(index)));
    }

    private int partitionOf(Entry entry) {
        return entry.resource() % partitions.size();
    }
}
