package io.longpole.core.policy;

/** A rule applied at a level. */
record Valuation(Level level, Rule rule, double k) {
    EvictionCandidate firstToLeave(RankedQuery query) {
        return level.firstToLeave(query, rule);
    }

    double valueOf(RankedQuery query, double worth) {
        return worth * rule.weight(query.frequency, k) + query.aging;
    }

    /** Ranks a query by the part of it that would leave first. */
    void revalue(RankedQuery query) {
        EvictionCandidate candidate = firstToLeave(query);
        query.firstToLeave = candidate.resources();
        query.value = valueOf(query, candidate.worth());
    }
}
