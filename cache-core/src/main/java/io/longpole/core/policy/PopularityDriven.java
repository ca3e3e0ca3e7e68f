package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * PDR, from Lee, Hong and Kerschberg, "A Popularity-driven Caching Scheme for Meta-search Engines: An Empirical Study".
 *
 * <p>Queries on a popularity list rank by {@link Popularity}, the others by how often they were requested. Popular
 * queries push out unpopular ones until only a reserved share is left to those; from then on they compete among
 * themselves.
 */
final class PopularityDriven extends SegmentedPolicy {
    private static final String OWN_TRAFFIC = "own traffic";

    private final Segment popular = newSegment();
    private final Segment unpopular = newSegment();
    private Popularity popularity;
    private @Nullable TrafficLists ownLists;
    private long popularLimit;

    PopularityDriven(PolicyOptions options) {
        super(options);
        popularity = new Popularity(options.listLength(), options.listHistory());
        ownLists = new TrafficLists(options.listLength());
    }

    @Override
    public void onRequest(Request request, Victims victims) {
        if (ownLists != null) {
            ownLists.count(request.query(), request.timeMillis()).ifPresent(list -> rerank(OWN_TRAFFIC, list));
        }
        super.onRequest(request, victims);
    }

    @Override
    public void onPopularList(String source, List<Long> queries) {
        if (ownLists != null) {
            ownLists = null;
            popularity = new Popularity(options.listLength(), options.listHistory());
        }
        rerank(source, queries);
    }

    @Override
    void placeRequested(RankedQuery query, @Nullable Segment from, Victims victims) {
        moveToBack(query);
        place(query, victims);
    }

    @Override
    void placeGrown(RankedQuery query, Segment from, Victims victims) {
        place(query, victims);
    }

    @Override
    void placeRestored(RankedQuery query, Victims victims) {
        placeRequested(query, null, victims);
    }

    private void place(RankedQuery query, Victims victims) {
        if (rank(query) == unpopular) {
            addWithin(unpopular, capacity() - popular.used(), query, victims);
        } else if (displaceLessPopular(query, victims)) {
            popular.add(query);
            shrink(unpopular, capacity() - popular.used(), victims);
        } else {
            evict(query, victims);
        }
    }

    /** Makes room among the popular queries, but evicts none of them unless that is enough. */
    private boolean displaceLessPopular(RankedQuery query, Victims victims) {
        long room = popularLimit - query.size();
        var displaced = new ArrayList<RankedQuery>();
        while (popular.used() > room && !popular.isEmpty() && popular.first().value < query.value) {
            displaced.add(popular.removeFirst());
        }
        boolean fits = popular.used() <= room;
        displaced.forEach(fits ? victim -> evict(victim, victims) : popular::add);
        return fits;
    }

    private void rerank(String source, List<Long> list) {
        popularity.add(source, list);
        queries().forEach(query -> {
            lift(query);
            rank(query).add(query);
        });
        // A new list evicts nothing, even if it makes popular more queries than their share allows.
        long reserved = options.capacity().times(options.unpopularShare()).amount();
        popularLimit = Math.max(capacity() - reserved, popular.used());
    }

    /** Values a query that is in no segment, and returns the one it belongs in. */
    private Segment rank(RankedQuery query) {
        double fused = popularity.of(query.id);
        query.value = fused > 0 ? fused : (double) query.frequency;
        return fused > 0 ? popular : unpopular;
    }
}
