package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bookkeeping of the policies that keep or evict a query as a whole.
 *
 * <p>Between calls, every query has a cached entry and is in exactly one {@link Segment}. An event lifts its query out
 * of that segment, updates its entries and frequency, and leaves the subclass to put it back or to {@link #evict} it.
 */
abstract class SegmentedPolicy implements Policy {
    final PolicyOptions options;

    private final QueryTable<RankedQuery> queries = new QueryTable<>();
    private final List<Segment> segments = new ArrayList<>();
    private long order;

    SegmentedPolicy(PolicyOptions options) {
        this.options = options;
    }

    /**
     * Finds a place for a query that was just requested and is no larger than the capacity.
     *
     * @param from where it was, or null for a newcomer
     */
    abstract void placeRequested(RankedQuery query, @Nullable Segment from, Victims victims);

    /** Finds a place for a query that gained a late entry. */
    abstract void placeGrown(RankedQuery query, Segment from, Victims victims);

    /** Finds a place for a query that was cached before this policy started. */
    abstract void placeRestored(RankedQuery query, Victims victims);

    @Override
    public void onRequest(Request request, Victims victims) {
        RankedQuery query = findOrAdd(request.query());
        Segment from = lift(query);
        query.requested(request.asked(), options.costs().costPerMilli(request.timeMillis()));
        query.store(request.stored(), options);
        query.frequency++;
        if (survives(query, victims)) {
            placeRequested(query, from, victims);
        }
    }

    @Override
    public final void onLateEntry(long id, long timeMillis, Entry entry, Victims victims) {
        RankedQuery query = findOrAdd(id);
        Segment from = lift(query);
        query.store(List.of(entry), options);
        if (from == null) {
            query.requested(ResourceSet.of(entry.resource()), options.costs().costPerMilli(timeMillis));
            query.frequency = 1;
        }
        if (!survives(query, victims)) {
            return;
        }
        if (from == null) {
            placeRequested(query, null, victims);
        } else {
            placeGrown(query, from, victims);
        }
    }

    @Override
    public final void onRemoval(long id, ResourceSet resources) {
        RankedQuery query = queries.get(id);
        Segment from = query == null ? null : lift(query);
        if (query == null || from == null) {
            return;
        }
        query.drop(resources.bits());
        if (query.isEmpty()) {
            queries.remove(query);
        } else {
            from.add(query);
        }
    }

    @Override
    public final void restore(Aging aging, List<StoredQuery> content, Victims victims) {
        for (StoredQuery stored : content) {
            RankedQuery query = findOrAdd(stored.query());
            lift(query);
            query.restore(stored, options);
            query.frequency = Math.max(1, stored.frequency());
            if (survives(query, victims)) {
                placeRestored(query, victims);
            }
        }
    }

    @Override
    public final ResourceSet cached(long id) {
        return CachedQuery.resourcesOf(queries.get(id));
    }

    @Override
    public final Optional<Standing> standing(long id) {
        return Optional.of(cached(id)).filter(whole -> !whole.isEmpty()).map(Standing::unvalued);
    }

    @Override
    public final long used() {
        long used = 0;
        for (Segment segment : segments) {
            used += segment.used();
        }
        return used;
    }

    final Segment newSegment() {
        var segment = new Segment();
        segments.add(segment);
        return segment;
    }

    final long capacity() {
        return options.capacity().amount();
    }

    final Stream<RankedQuery> queries() {
        return queries.stream();
    }

    /** Ranks a query that is in no segment behind all others of its value. */
    final void moveToBack(RankedQuery query) {
        query.order = ++order;
    }

    /** Takes a query out of its segment, if it is in one, and returns that. */
    final @Nullable Segment lift(RankedQuery query) {
        for (Segment segment : segments) {
            if (segment.contains(query)) {
                segment.remove(query);
                return segment;
            }
        }
        return null;
    }

    /** Adds a query to a segment that may hold so much, evicting the first in line; or evicts it, if it cannot fit. */
    final void addWithin(Segment segment, long limit, RankedQuery query, Victims victims) {
        if (query.size() > limit) {
            evict(query, victims);
        } else {
            shrink(segment, limit - query.size(), victims);
            segment.add(query);
        }
    }

    final void shrink(Segment segment, long limit, Victims victims) {
        while (segment.used() > limit) {
            evict(segment.removeFirst(), victims);
        }
    }

    /** Gives up a query that is in no segment. */
    void evict(RankedQuery query, Victims victims) {
        queries.remove(query);
        victims.evict(query.id, ResourceSet.ofBits(query.cached()));
    }

    private boolean survives(RankedQuery query, Victims victims) {
        if (query.isEmpty()) {
            queries.remove(query);
            return false;
        }
        if (query.size() > capacity()) {
            evict(query, victims);
            return false;
        }
        return true;
    }

    private RankedQuery findOrAdd(long id) {
        return queries.computeIfAbsent(id, RankedQuery::new);
    }
}
