package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** GPACS over gdsf as it is defined, with no regard for speed: it values every prefix of every query for each victim. */
final class NaiveGpacs {
    private static final class Query {
        final Map<Integer, Entry> known = new HashMap<>();
        ResourceSet cached = ResourceSet.EMPTY;
        ResourceSet asked = ResourceSet.EMPTY;
        int frequency;
        double aging;

        List<Entry> fastestFirst(ResourceSet resources) {
            return known.values().stream()
                    .filter(entry -> resources.contains(entry.resource()))
                    .sorted(Comparator.comparingDouble(Entry::latencyMillis).thenComparingInt(Entry::resource))
                    .toList();
        }
    }

    private record Prefix(Query query, List<Entry> entries, double value) {}

    private final Capacity capacity;
    private final boolean onlyWhatFits;
    private final Map<Long, Query> leastRecentFirst = new LinkedHashMap<>();
    private double aging;

    NaiveGpacs(Capacity capacity, boolean onlyWhatFits) {
        this.capacity = capacity;
        this.onlyWhatFits = onlyWhatFits;
    }

    void ask(long id, List<Entry> answers) {
        Query query = leastRecentFirst.containsKey(id) ? leastRecentFirst.remove(id) : new Query();
        answers.stream()
                .filter(entry -> !query.cached.contains(entry.resource()))
                .forEach(entry -> query.known.put(entry.resource(), entry));
        query.asked = TestCache.resourcesOf(answers);
        query.cached = query.cached.union(query.asked);
        query.frequency++;
        for (long needed = excess(query); needed > 0; needed = excess(query)) {
            Prefix victim = lowest(needed);
            aging = victim.value();
            drop(victim.query(), TestCache.resourcesOf(victim.entries()));
        }
        query.aging = aging;
        leastRecentFirst.put(id, query);
        drop(query, ResourceSet.EMPTY);
    }

    void remove(long id, ResourceSet resources) {
        drop(leastRecentFirst.getOrDefault(id, new Query()), resources);
    }

    ResourceSet cached(long id) {
        return leastRecentFirst.getOrDefault(id, new Query()).cached;
    }

    private Prefix lowest(long needed) {
        var prefixes = new ArrayList<Prefix>();
        for (Query query : leastRecentFirst.values()) {
            double incurred = query.fastestFirst(query.asked.minus(query.cached)).stream()
                    .mapToDouble(Entry::latencyMillis)
                    .max()
                    .orElse(0);
            List<Entry> entries = query.fastestFirst(query.cached);
            for (int length = 1; length <= entries.size(); length++) {
                List<Entry> prefix = entries.subList(0, length);
                double added = Math.max(0, entries.get(length - 1).latencyMillis() - incurred);
                double value = added / sizeOf(prefix) * Math.pow(query.frequency, 2.5) + query.aging;
                if (!onlyWhatFits || length == 1 || sizeOf(prefix) <= needed) {
                    prefixes.add(new Prefix(query, prefix, value));
                }
            }
        }
        prefixes.sort(Comparator.comparingDouble(Prefix::value));
        return prefixes.get(0);
    }

    private void drop(Query query, ResourceSet resources) {
        query.cached = query.cached.minus(resources);
        leastRecentFirst.values().removeIf(other -> other.cached.isEmpty());
    }

    private long excess(Query incoming) {
        long others = leastRecentFirst.values().stream()
                .mapToLong(query -> sizeOf(query.fastestFirst(query.cached)))
                .sum();
        return others + sizeOf(incoming.fastestFirst(incoming.cached)) - capacity.amount();
    }

    private long sizeOf(List<Entry> entries) {
        return entries.stream().mapToLong(capacity::sizeOf).sum();
    }
}
