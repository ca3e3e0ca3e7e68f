package io.longpole.core.cost;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A price for each hour of a repeating period, such as a day or a week, divided by the period's mean. */
public final class HourlyPrices {
    /** The same price at every hour. */
    public static final HourlyPrices FLAT = of(0, List.of(1.0));

    private static final long HOUR_MILLIS = 3_600_000;

    private final long startMillis;
    private final double[] relative;

    private HourlyPrices(long startMillis, double[] relative) {
        this.startMillis = startMillis;
        this.relative = relative;
    }

    /**
     * A table that repeats before and after the hours it lists.
     *
     * @param startMillis when the first price begins
     * @param prices one for each hour, in any unit
     */
    public static HourlyPrices of(long startMillis, List<Double> prices) {
        if (!prices.stream().allMatch(price -> price >= 0 && Double.isFinite(price))) {
            throw new IllegalArgumentException("an hourly price must be a number of 0 or more");
        }
        double mean = prices.stream().mapToDouble(price -> price).average().orElse(0);
        if (mean == 0) {
            throw new IllegalArgumentException("a price table needs at least one price above 0");
        }
        return new HourlyPrices(
                startMillis, prices.stream().mapToDouble(price -> price / mean).toArray());
    }

    /** The price at a time, where 1 is the mean. */
    public double at(long timeMillis) {
        return relative[Math.floorMod(Math.floorDiv(timeMillis - startMillis, HOUR_MILLIS), relative.length)];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HourlyPrices prices
                && prices.startMillis == startMillis
                && Arrays.equals(prices.relative, relative);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(startMillis) + Arrays.hashCode(relative);
    }

    @Override
    public String toString() {
        return Arrays.toString(relative) + " from " + startMillis;
    }
}
