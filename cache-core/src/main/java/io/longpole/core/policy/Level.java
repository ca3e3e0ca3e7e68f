package io.longpole.core.policy;

/** How much of a query is evicted at a time. The levels are those of Bakkal's thesis (2015), sections 3.3 and 3.4. */
enum Level {
    /** All of it. */
    QUERY {
        @Override
        EvictionCandidate firstToLeave(CachedQuery query, Rule rule) {
            return new EvictionCandidate(
                    query.cached(), rule.worth(query.missCost(query.costPerMilli()), query.size()));
        }
    },

    /** One entry, valued as if the others did not exist. */
    ENTRY {
        @Override
        EvictionCandidate firstToLeave(CachedQuery query, Rule rule) {
            int resource = ResourceSet.LIMIT;
            double lowest = Double.POSITIVE_INFINITY;
            for (int i = 0; i < query.count(); i++) {
                if (query.isCachedAt(i)) {
                    double worth = rule.worth(query.waitAt(i) + query.feeAt(i), query.sizeAt(i));
                    if (worth < lowest || (worth == lowest && query.resourceAt(i) < resource)) {
                        lowest = worth;
                        resource = query.resourceAt(i);
                    }
                }
            }
            return new EvictionCandidate(1L << resource, lowest);
        }
    },

    /** The entries that add the least to its miss cost for the room they free: GPACS. */
    PREFIX {
        @Override
        EvictionCandidate firstToLeave(CachedQuery query, Rule rule) {
            return Prefixes.cheapest(query);
        }
    };

    /** The lowest-valued part of a query that has at least one cached entry. */
    abstract EvictionCandidate firstToLeave(CachedQuery query, Rule rule);
}
