package io.longpole.simulator.sweep;

import io.longpole.core.policy.Entry;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.Request;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Victims;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Tells a policy of each expired entry before the next request, as the manager's sweep would. It hears of victims, and so holds only what is cached.
 */
final class ExpiryQueue implements Victims {
    private final NavigableSet<Batch> oldestFirst = new TreeSet<>(
            Comparator.comparingLong((Batch batch) -> batch.expiresAtMillis).thenComparingLong(batch -> batch.number));
    private final Long2ObjectMap<List<Batch>> byQuery = new Long2ObjectOpenHashMap<>();
    private final long endMillis;
    private long batchCount;

    /** What is left of the entries that one request stored with one TTL. */
    private static final class Batch {
        final long number;
        final long query;
        final long expiresAtMillis;
        ResourceSet resources = ResourceSet.EMPTY;

        Batch(long number, long query, long expiresAtMillis) {
            this.number = number;
            this.query = query;
            this.expiresAtMillis = expiresAtMillis;
        }
    }

    /** Ignores the entries that outlive the log, which ends at the given time. */
    ExpiryQueue(long endMillis) {
        this.endMillis = endMillis;
    }

    /** Call this before the policy hears of the request, since it may name the new entries as victims. */
    void watch(Request request) {
        Batch batch = null;
        for (Entry entry : request.stored()) {
            if (entry.expiresAtMillis() > endMillis) {
                continue;
            }
            if (batch == null || batch.expiresAtMillis != entry.expiresAtMillis()) {
                batch = new Batch(batchCount++, request.query(), entry.expiresAtMillis());
                oldestFirst.add(batch);
                byQuery.computeIfAbsent(request.query(), unused -> new ArrayList<>(1))
                        .add(batch);
            }
            batch.resources = batch.resources.with(entry.resource());
        }
    }

    void removeExpired(long nowMillis, Policy policy) {
        while (!oldestFirst.isEmpty() && oldestFirst.first().expiresAtMillis <= nowMillis) {
            Batch expired = oldestFirst.first();
            policy.onRemoval(expired.query, expired.resources);
            evict(expired.query, expired.resources);
        }
    }

    @Override
    public void evict(long query, ResourceSet resources) {
        List<Batch> batches = byQuery.get(query);
        if (batches == null) {
            return;
        }
        for (Batch batch : batches) {
            batch.resources = batch.resources.minus(resources);
            if (batch.resources.isEmpty()) {
                oldestFirst.remove(batch);
            }
        }
        batches.removeIf(batch -> batch.resources.isEmpty());
        if (batches.isEmpty()) {
            byQuery.remove(query);
        }
    }
}
