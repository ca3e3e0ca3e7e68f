package io.longpole.core.cost;

/**
 * The cost of a request that missed some of its entries.
 *
 * <p>Resources are asked in parallel, so the request waits only for the slowest of them, but it pays the fee of each.
 * Pricing the wait by the hour follows Sazoglu et al., "A Financial Cost Metric for Result Caching" (2013).
 *
 * @param timeWeight what one millisecond of waiting costs at the mean price
 * @param moneyWeight what one unit of fees costs
 * @param prices scales the cost of waiting, but not the fees
 */
public record CostModel(double timeWeight, double moneyWeight, HourlyPrices prices) {
    /** The longest wait, in milliseconds. */
    public static final CostModel TIME = blend(1, 0);

    /** The sum of the fees. */
    public static final CostModel MONEY = blend(0, 1);

    public CostModel {
        if (!(timeWeight >= 0 && moneyWeight >= 0 && Double.isFinite(timeWeight + moneyWeight))) {
            throw new IllegalArgumentException("the weights of time and money must be numbers of 0 or more");
        }
        if (timeWeight + moneyWeight == 0) {
            throw new IllegalArgumentException("either time or money must have a weight above 0");
        }
    }

    /** A weighted sum of the wait in milliseconds and the fees. */
    public static CostModel blend(double timeWeight, double moneyWeight) {
        return new CostModel(timeWeight, moneyWeight, HourlyPrices.FLAT);
    }

    /** The longest wait times the relative price of its hour. */
    public static CostModel pricedTime(HourlyPrices prices) {
        return new CostModel(1, 0, prices);
    }

    /**
     * The cost of one request.
     *
     * @param waitMillis the largest latency among the missed entries
     * @param fees the sum of their fees
     */
    public double missCost(double waitMillis, double fees, long timeMillis) {
        return waitMillis * costPerMilli(timeMillis) + fees * moneyWeight;
    }

    /** What one millisecond of waiting costs at a time. */
    public double costPerMilli(long timeMillis) {
        return timeWeight * prices.at(timeMillis);
    }
}
