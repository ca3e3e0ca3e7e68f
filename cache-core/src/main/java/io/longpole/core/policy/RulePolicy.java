package io.longpole.core.policy;

import io.longpole.core.policy.VictimSearch.Victim;
import java.util.List;
import java.util.Optional;

/**
 * Evicts by a {@link Rule} at a {@link Level}: the query-level and entry-level policies and GPACS of Bakkal, "Cost-Aware
 * Result Caching Strategies for Meta-Search Engines" (2015).
 *
 * <p>Each query has one node in a heap, ranked by the part of it that would leave first. A request takes its query out
 * of the heap, evicts others until it fits, and puts it back with the current L. So a query is its own victim only if
 * it is larger than the whole cache.
 *
 * <p>Between calls, the table and the heap hold the same queries, each has at least one cached entry, and {@code used}
 * is the sum of their sizes.
 */
final class RulePolicy implements Policy {
    private final Valuation valuation;
    private final VictimSearch search;
    private final PolicyOptions options;
    private final QueryTable<RankedQuery> queries = new QueryTable<>();
    private final QueryHeap heap = new QueryHeap();
    private long used;
    private long requests;
    private double aging;

    RulePolicy(Level level, Rule rule, VictimSearch search, PolicyOptions options) {
        this.valuation = new Valuation(level, rule, options.k());
        this.search = search;
        this.options = options;
    }

    @Override
    public void onRequest(Request request, Victims victims) {
        onRequest(request, frequency(request.query()) + 1, victims);
    }

    /** Takes note of a request whose frequency the caller has counted. */
    void onRequest(Request request, long frequency, Victims victims) {
        RankedQuery query = takeOut(request.query());
        query.requested(request.asked(), options.costs().costPerMilli(request.timeMillis()));
        query.store(request.stored(), options);
        query.frequency = frequency;
        query.order = ++requests;
        makeRoomFor(query, victims);
        query.aging = aging;
        putBack(query);
    }

    @Override
    public void onLateEntry(long id, long timeMillis, Entry entry, Victims victims) {
        if (queries.get(id) == null) {
            onRequest(Request.ofLateEntry(id, timeMillis, entry), victims);
            return;
        }
        RankedQuery query = takeOut(id);
        query.store(List.of(entry), options);
        makeRoomFor(query, victims);
        putBack(query);
    }

    @Override
    public void onRemoval(long id, ResourceSet resources) {
        RankedQuery query = queries.get(id);
        if (query != null) {
            drop(query, resources.bits());
        }
    }

    @Override
    public void restore(Aging lastAging, List<StoredQuery> content, Victims victims) {
        // Without the last L, the queries' own came from another policy and are on another scale.
        boolean resumes = valuation.rule().ages() && lastAging.levels().size() == 1;
        aging = resumes ? lastAging.level(0) : 0;
        for (StoredQuery stored : content) {
            RankedQuery query = takeOut(stored.query());
            query.restore(stored, options);
            query.frequency = Math.max(1, stored.frequency());
            query.order = ++requests;
            query.aging = resumes ? stored.aging().level(0) : 0;
            trimToCapacity(query, victims);
            putBack(query);
        }
        // The excess may be most of the cache, far beyond what the finer searches are meant for.
        evictDownTo(options.capacity().amount(), VictimSearch.LOWEST, victims);
    }

    @Override
    public ResourceSet cached(long id) {
        return CachedQuery.resourcesOf(queries.get(id));
    }

    @Override
    public long used() {
        return used;
    }

    @Override
    public Optional<Standing> standing(long id) {
        return Optional.ofNullable(queries.get(id))
                .map(query -> valuation.rule() == Rule.LRU
                        ? Standing.unvalued(ResourceSet.ofBits(query.firstToLeave))
                        : Standing.valued(query.firstToLeave, query.value, heap.first().value));
    }

    @Override
    public Aging aging() {
        return valuation.rule().ages() ? new Aging(List.of(aging)) : Aging.NONE;
    }

    /** The F of a query, or 0 if it is not cached. */
    long frequency(long id) {
        RankedQuery query = queries.get(id);
        return query == null ? 0 : query.frequency;
    }

    /** The query, new if need be, in the table but neither in the heap nor counted as used. */
    private RankedQuery takeOut(long id) {
        RankedQuery query = queries.get(id);
        if (query == null) {
            query = new RankedQuery(id);
            queries.add(query);
        } else {
            heap.remove(query);
            used -= query.size();
        }
        return query;
    }

    private void putBack(RankedQuery query) {
        if (query.isEmpty()) {
            queries.remove(query);
        } else {
            valuation.revalue(query);
            heap.add(query);
            used += query.size();
        }
    }

    private void makeRoomFor(RankedQuery query, Victims victims) {
        long size = trimToCapacity(query, victims);
        evictDownTo(options.capacity().amount() - size, search, victims);
    }

    /** Cuts a query down to what an empty cache could hold, and returns its size. */
    private long trimToCapacity(RankedQuery query, Victims victims) {
        long capacity = options.capacity().amount();
        long size = query.size();
        while (size > capacity) {
            long oversized = query.largerThan(capacity);
            long resources =
                    oversized != 0 ? oversized : valuation.firstToLeave(query).resources();
            size -= query.drop(resources);
            victims.evict(query.id, ResourceSet.ofBits(resources));
        }
        return size;
    }

    private void evictDownTo(long limit, VictimSearch search, Victims victims) {
        while (used > limit) {
            for (Victim victim : search.next(heap, valuation, used - limit)) {
                if (valuation.rule().ages()) {
                    aging = victim.value();
                }
                drop(victim.query(), victim.resources());
                victims.evict(victim.query().id, ResourceSet.ofBits(victim.resources()));
            }
        }
    }

    private void drop(RankedQuery query, long resources) {
        used -= query.drop(resources);
        if (query.isEmpty()) {
            heap.remove(query);
            queries.remove(query);
        } else {
            valuation.revalue(query);
            heap.reorder(query);
        }
    }
}
