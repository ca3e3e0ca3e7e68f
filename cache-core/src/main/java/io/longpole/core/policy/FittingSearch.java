package io.longpole.core.policy;

import java.util.List;

/**
 * The search of GPACS e1: the lowest-valued prefix that frees no more than is needed.
 *
 * <p>The heap ranks a query by its best prefix of any size, which no prefix that fits can beat. So the search leaves a
 * branch of the heap as soon as its top ranks behind the best victim so far.
 */
final class FittingSearch implements VictimSearch {
    @Override
    public List<Victim> next(QueryHeap heap, Valuation valuation, long needed) {
        var walk = new Walk(heap.first(), valuation, needed);
        heap.descend(walk::consider);
        return List.of(walk.best);
    }

    private static final class Walk {
        private final Valuation valuation;
        private final long needed;
        private Victim best;

        Walk(RankedQuery first, Valuation valuation, long needed) {
            this.valuation = valuation;
            this.needed = needed;
            this.best = fitting(first);
        }

        boolean consider(RankedQuery query) {
            if (query == best.query()) {
                return true;
            }
            if (!query.leavesBefore(query.value, best.query(), best.value())) {
                return false;
            }
            Victim victim = fitting(query);
            if (query.leavesBefore(victim.value(), best.query(), best.value())) {
                best = victim;
            }
            return true;
        }

        private Victim fitting(RankedQuery query) {
            EvictionCandidate candidate = Prefixes.cheapestWithin(query, needed);
            return new Victim(query, candidate.resources(), valuation.valueOf(query, candidate.worth()));
        }
    }
}
