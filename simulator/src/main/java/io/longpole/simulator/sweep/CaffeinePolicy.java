package io.longpole.simulator.sweep;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.longpole.core.policy.Aging;
import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Entry;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.PolicyOptions;
import io.longpole.core.policy.Request;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.StoredQuery;
import io.longpole.core.policy.Victims;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The real Caffeine, as the cache that a Java team would otherwise reach for: it holds whole queries and knows no costs.
 * Its maintenance runs on the caller's thread, so its victims are known when a call returns. It admits a few losers at
 * random, which makes it the one policy whose results vary slightly between runs.
 */
final class CaffeinePolicy implements Policy {
    private final Capacity capacity;
    private final int resources;
    private final Cache<Long, Held> cache;
    private final Queue<Held> evicted = new ArrayDeque<>();
    private long used;

    /** Mutable, since Caffeine would count the replacing of a value as a request for it. */
    private static final class Held {
        final long query;
        int[] sizes;
        ResourceSet cached = ResourceSet.EMPTY;
        long size;

        Held(long query, int resources) {
            this.query = query;
            this.sizes = new int[resources];
        }
    }

    /**
     * Starts an empty cache.
     *
     * @param equalSizes whether every query takes one entry of each resource. Then it is bounded by a count, as people
     *     would set it up; under equal weights Caffeine adapts differently, by up to four points of hit rate
     */
    CaffeinePolicy(PolicyOptions options, boolean equalSizes) {
        capacity = options.capacity();
        resources = options.resources();
        Caffeine<Long, Held> builder = Caffeine.newBuilder()
                .executor(Runnable::run)
                .evictionListener((query, held, cause) -> evicted.add(held));
        cache = equalSizes
                ? builder.maximumSize(capacity.amount() / resources).build()
                : builder.maximumWeight(capacity.amount())
                        .<Long, Held>weigher((query, held) -> (int) Math.min(held.size, Integer.MAX_VALUE))
                        .build();
    }

    @Override
    public void onRequest(Request request, Victims victims) {
        if (request.stored().isEmpty()) {
            var unused = cache.getIfPresent(request.query());
        } else {
            store(request.query(), request.stored(), victims);
        }
    }

    @Override
    public void onLateEntry(long query, long timeMillis, Entry entry, Victims victims) {
        store(query, List.of(entry), victims);
    }

    @Override
    public void onRemoval(long query, ResourceSet removed) {
        Held held = peek(query);
        if (held != null) {
            held.cached.intersection(removed).stream().forEach(resource -> resize(held, resource, 0));
            held.cached = held.cached.minus(removed);
            if (held.cached.isEmpty()) {
                cache.invalidate(query);
            }
        }
    }

    @Override
    public void restore(Aging aging, List<StoredQuery> queries, Victims victims) {
        queries.forEach(stored -> store(stored.query(), stored.cached(), victims));
    }

    @Override
    public ResourceSet cached(long query) {
        Held held = peek(query);
        return held == null ? ResourceSet.EMPTY : held.cached;
    }

    @Override
    public long used() {
        return used;
    }

    private void store(long query, List<Entry> entries, Victims victims) {
        Held known = peek(query);
        Held held = known == null ? new Held(query, resources) : known;
        for (Entry entry : entries) {
            resize(held, entry.resource(), capacity.sizeOf(entry));
            held.cached = held.cached.with(entry.resource());
        }
        cache.put(query, held);
        for (Held victim = evicted.poll(); victim != null; victim = evicted.poll()) {
            used -= victim.size;
            victims.evict(victim.query, victim.cached);
        }
    }

    private void resize(Held held, int resource, int size) {
        if (resource >= held.sizes.length) {
            held.sizes = Arrays.copyOf(held.sizes, resource + 1);
        }
        int growth = size - held.sizes[resource];
        held.sizes[resource] = size;
        held.size += growth;
        used += growth;
    }

    private @Nullable Held peek(long query) {
        return cache.policy().getIfPresentQuietly(query);
    }
}
