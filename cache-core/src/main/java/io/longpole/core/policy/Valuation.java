package io.longpole.core.policy;

/** A rule applied at a level. */
record Valuation(Level level, Rule rule, double k) {
    Cut firstToLeave(RankedQuery query) {
        return level.firstToLeave(query, rule);
    }

    double valueOf(RankedQuery query, double worth) {
        return worth * rule.weight(query.frequency, k) + query.aging;
    }

    /** Ranks a query by the part of it that would leave first. */
    void appraise(RankedQuery query) {
        Cut cut = firstToLeave(query);
        query.firstToLeave = cut.resources();
        query.value = valueOf(query, cut.worth());
    }
}
