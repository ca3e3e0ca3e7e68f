package io.longpole.core.policy;

/** The ways to choose a static cache's content, from Ozcan, Altingovde and Ulusoy (2011). The highest scores stay. */
enum StaticRule {
    FREQUENCY("static-freq"),
    FREQUENCY_THEN_COST("static-freq-cost"),
    STABILITY_THEN_COST("static-stability"),
    FREQUENCY_AND_COST("static-fc"),
    /** A bound, since it knows the requests to come. */
    OPTIMAL("static-optimal");

    /** A score; the order settles ties by cost, where the rule looks at it, and then for the query seen first. */
    record Score(double value, long order) implements Comparable<Score> {
        @Override
        public int compareTo(Score other) {
            return value == other.value ? Long.compare(order, other.order) : Double.compare(value, other.value);
        }
    }

    /** What a query's miss costs, given the cost of a millisecond. */
    @FunctionalInterface
    interface MissCost {
        double at(double costPerMilli);
    }

    private final String policyName;

    StaticRule(String policyName) {
        this.policyName = policyName;
    }

    Score score(TrainedQuery query, MissCost missCost, PolicyOptions options) {
        double cost = missCost.at(query.costPerMilli());
        double value = switch (this) {
            case FREQUENCY, FREQUENCY_THEN_COST -> query.frequency();
            case STABILITY_THEN_COST -> 1 / (1 + query.instability());
            case FREQUENCY_AND_COST -> cost * Math.pow(query.frequency(), options.k());
            case OPTIMAL -> {
                TrainedQuery future = options.hindsight().find(query.id);
                yield future == null ? 0 : future.frequency() * missCost.at(future.costPerMilli());
            }
        };
        // The bits of a float that is not negative sort as the number does.
        long byCost = this == FREQUENCY ? 0 : Float.floatToIntBits((float) cost);
        return new Score(value, byCost << Integer.SIZE | (Integer.MAX_VALUE - query.index));
    }

    @Override
    public String toString() {
        return policyName;
    }
}
