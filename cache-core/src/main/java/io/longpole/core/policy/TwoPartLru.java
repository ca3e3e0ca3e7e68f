package io.longpole.core.policy;

import org.jspecify.annotations.Nullable;

/**
 * The two-part LRU of Sazoglu et al., "A Financial Cost Metric for Result Caching" (2013).
 *
 * <p>Most queries never return, so every miss enters the cheap part. Only a hit whose miss would now be costly earns a
 * place in the expensive part, where newcomers cannot push it out.
 */
final class TwoPartLru extends SegmentedPolicy {
    private static final double CHEAP_SHARE = 0.6;

    /** The paper's threshold where every query costs 1, which makes it the one that is free of units. */
    private static final double THRESHOLD_OVER_MEAN = 0.9;

    private final Segment cheap = newSegment();
    private final Segment expensive = newSegment();
    private final long cheapLimit;
    private final Mean meanCost = new Mean();

    TwoPartLru(PolicyOptions options) {
        super(options);
        cheapLimit = options.capacity().times(CHEAP_SHARE).amount();
    }

    @Override
    void placeRequested(RankedQuery query, @Nullable Segment from, Victims victims) {
        boolean costly = weigh(query);
        enter(from == expensive || (from == cheap && costly) ? expensive : cheap, query, victims);
    }

    @Override
    void placeGrown(RankedQuery query, Segment from, Victims victims) {
        addWithin(from, limitOf(from), query, victims);
    }

    @Override
    void placeRestored(RankedQuery query, Victims victims) {
        // The store does not record the part, and a wrong guess is no reason to evict while the other part has room.
        Segment likely = weigh(query) && query.frequency > 1 ? expensive : cheap;
        Segment other = likely == cheap ? expensive : cheap;
        enter(!hasRoom(likely, query) && hasRoom(other, query) ? other : likely, query, victims);
    }

    /** Counts the query's cost towards the mean, and returns whether it is above the threshold. */
    private boolean weigh(RankedQuery query) {
        double cost = query.missCost(query.costPerMilli());
        meanCost.add(cost);
        return cost > options.promotionThreshold().orElse(THRESHOLD_OVER_MEAN * meanCost.value());
    }

    private void enter(Segment part, RankedQuery query, Victims victims) {
        Segment fitting = query.size() <= limitOf(part) ? part : cheap;
        moveToBack(query);
        addWithin(fitting, limitOf(fitting), query, victims);
    }

    private boolean hasRoom(Segment part, RankedQuery query) {
        return part.used() + query.size() <= limitOf(part);
    }

    private long limitOf(Segment part) {
        return part == cheap ? cheapLimit : capacity() - cheapLimit;
    }
}
