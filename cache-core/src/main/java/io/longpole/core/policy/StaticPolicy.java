package io.longpole.core.policy;

import io.longpole.core.policy.StaticRule.Score;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A cache that holds the best queries of a training log (Ozcan, Altingovde and Ulusoy 2011).
 *
 * <p>The paper fills it in one go, but a live cache knows a query's cost and size only after fetching it. So the content
 * is settled by a tournament: a training query enters when its entries arrive, the lowest score leaves while the cache is
 * too full, and a query that has left never returns. Once every candidate has been seen the content is the paper's, and
 * stays so. An entry that expires is no loser, and returns with its query's next request.
 */
final class StaticPolicy extends SegmentedPolicy {
    /** So many losers and no resident mean that the queries are too large for this cache. */
    private static final int FUTILE_FETCHES = 10;

    private final StaticRule rule;
    private final Training training;
    private final Segment sampler = newSegment();
    private final BitSet losers = new BitSet();

    // What a query that has not been fetched yet is expected to be like.
    private final Mean meanLatency = new Mean();
    private final Mean meanFees = new Mean();
    private final Mean meanSize = new Mean();

    private @Nullable Iterator<TrainedQuery> candidates;

    StaticPolicy(StaticRule rule, PolicyOptions options) {
        super(options);
        this.rule = rule;
        this.training = options.training();
    }

    /** Whether the query is cached here or could still enter. */
    boolean considers(long id) {
        TrainedQuery trained = training.find(id);
        return trained != null && !losers.get(trained.index);
    }

    @Override
    public OptionalLong nextWanted() {
        if (candidates == null) {
            candidates = training.queries().stream()
                    .sorted(Comparator.comparing(this::scoreAtEqualCost).reversed())
                    .iterator();
        }
        while (candidates.hasNext()) {
            TrainedQuery next = candidates.next();
            if (considers(next.id) && cached(next.id).isEmpty() && isLikelyToEnter(next)) {
                return OptionalLong.of(next.id);
            }
        }
        return OptionalLong.empty();
    }

    @Override
    void placeRequested(RankedQuery query, @Nullable Segment from, Victims victims) {
        TrainedQuery trained = training.find(query.id);
        if (trained == null || losers.get(trained.index)) {
            evict(query, victims);
            return;
        }
        if (from == null) {
            double fees = query.missCost(0);
            meanFees.add(fees);
            meanLatency.add(query.missCost(1) - fees);
            meanSize.add((double) query.size());
        }
        Score score = rule.score(trained, query::missCost, options);
        query.value = score.value();
        query.order = score.order();
        sampler.add(query);
        shrink(sampler, capacity(), victims);
    }

    @Override
    void placeGrown(RankedQuery query, Segment from, Victims victims) {
        placeRequested(query, from, victims);
    }

    @Override
    void placeRestored(RankedQuery query, Victims victims) {
        placeRequested(query, null, victims);
    }

    @Override
    void evict(RankedQuery query, Victims victims) {
        TrainedQuery trained = training.find(query.id);
        if (trained != null) {
            losers.set(trained.index);
        }
        super.evict(query, victims);
    }

    private Score scoreAtEqualCost(TrainedQuery query) {
        return rule.score(query, costPerMilli -> costPerMilli + options.costs().moneyWeight(), options);
    }

    private boolean isLikelyToEnter(TrainedQuery query) {
        if (sampler.isEmpty()) {
            return capacity() > 0 && losers.cardinality() < FUTILE_FETCHES;
        }
        Score expected =
                rule.score(query, costPerMilli -> meanLatency.value() * costPerMilli + meanFees.value(), options);
        RankedQuery lowest = sampler.first();
        return used() + meanSize.value() <= capacity() || expected.compareTo(new Score(lowest.value, lowest.order)) > 0;
    }
}
