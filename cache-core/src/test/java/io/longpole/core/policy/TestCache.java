package io.longpole.core.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A cache that does as its policy says, and checks the contract of {@link Policy} after every event. */
final class TestCache {
    private final Policy policy;
    private final Capacity capacity;
    private final boolean bounded;
    private final Map<Long, Map<Integer, Entry>> content = new HashMap<>();
    private long nowMillis;

    TestCache(String name, PolicyOptions options) {
        policy = Policies.create(name, options);
        capacity = options.capacity();
        bounded = !name.equals("infinite");
    }

    static PolicyOptions slots(int entries, int resources) {
        return PolicyOptions.of(Capacity.entries(entries), resources);
    }

    static Entry entry(int resource, double latencyMillis) {
        return new Entry(resource, latencyMillis, 0, 1, Entry.NEVER);
    }

    /** One entry for each resource from 0 on. */
    static List<Entry> entries(double... latencies) {
        return IntStream.range(0, latencies.length)
                .mapToObj(resource -> entry(resource, latencies[resource]))
                .toList();
    }

    static ResourceSet resourcesOf(List<Entry> entries) {
        return ResourceSet.of(entries.stream().mapToInt(Entry::resource).toArray());
    }

    /** A query with one entry that took 1 ms. */
    static StoredQuery stored(long query, long frequency) {
        return new StoredQuery(query, frequency, 0, Aging.NONE, ResourceSet.of(0), entries(1), List.of());
    }

    Policy policy() {
        return policy;
    }

    void setTime(long millis) {
        nowMillis = millis;
    }

    /** Asks for each query in turn, from one resource that always takes 1 ms. */
    void askEach(long... queries) {
        LongStream.of(queries).forEach(query -> ask(query, 1));
    }

    void ask(long query, double... latencies) {
        ask(query, entries(latencies));
    }

    /** Asks the resources of these answers, and stores those that miss. */
    void ask(long query, List<Entry> answers) {
        ResourceSet hits = policy.cached(query);
        List<Entry> missed = answers.stream()
                .filter(entry -> !hits.contains(entry.resource()))
                .toList();
        report(new Request(query, nowMillis, resourcesOf(answers), missed));
    }

    void report(Request request) {
        request.stored().forEach(entry -> put(request.query(), entry));
        policy.onRequest(request, this::evict);
        check();
    }

    void storeLate(long query, Entry entry) {
        put(query, entry);
        policy.onLateEntry(query, nowMillis, entry, this::evict);
        check();
    }

    void remove(long query, ResourceSet resources) {
        resources.stream().forEach(entriesOf(query)::remove);
        policy.onRemoval(query, resources);
        check();
    }

    void restore(Aging aging, List<StoredQuery> queries) {
        queries.forEach(stored -> stored.cached().forEach(entry -> put(stored.query(), entry)));
        policy.restore(aging, queries, this::evict);
        check();
    }

    ResourceSet cached(long query) {
        return policy.cached(query);
    }

    List<Entry> cachedEntries(long query) {
        return List.copyOf(entriesOf(query).values());
    }

    /** The queries that have a cached entry, in ascending order. */
    List<Long> queries() {
        return content.keySet().stream()
                .filter(query -> !entriesOf(query).isEmpty())
                .sorted()
                .toList();
    }

    private void put(long query, Entry entry) {
        entriesOf(query).put(entry.resource(), entry);
    }

    private Map<Integer, Entry> entriesOf(long query) {
        return content.computeIfAbsent(query, unused -> new HashMap<>());
    }

    private void evict(long query, ResourceSet resources) {
        assertThat(resources.isEmpty()).as("no victim named").isFalse();
        resources.stream()
                .forEach(resource -> assertThat(entriesOf(query).remove(resource))
                        .as("victim %d of query %d", resource, query)
                        .isNotNull());
    }

    private void check() {
        long used = 0;
        for (var query : content.entrySet()) {
            ResourceSet resources = ResourceSet.EMPTY;
            for (Entry entry : query.getValue().values()) {
                resources = resources.with(entry.resource());
                used += capacity.sizeOf(entry);
            }
            if (!resources.equals(policy.cached(query.getKey()))) {
                throw new AssertionError("query %d holds %s, but the policy says %s"
                        .formatted(query.getKey(), resources, policy.cached(query.getKey())));
            }
        }
        assertThat(policy.used()).isEqualTo(used).isLessThanOrEqualTo(bounded ? capacity.amount() : Long.MAX_VALUE);
    }
}
