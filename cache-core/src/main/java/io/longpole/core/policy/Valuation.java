package io.longpole.core.policy;

/** A rule applied at a level. */
record Valuation(Level level, Rule rule, double k) {
    Cut firstToLeave(RankedQuery query) {
        return level.firstToLeave(query, rule);
    }

    double valueOf(RankedQuery query, double worth) {
        return worth * rule.weight(query.frequency, k) + query.aging;
    }

    /** The value of the part that leaves first, by which the query is ranked. */
    double valueOf(RankedQuery query) {
        return valueOf(query, firstToLeave(query).worth());
    }
}
