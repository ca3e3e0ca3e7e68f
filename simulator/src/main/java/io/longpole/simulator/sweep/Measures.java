package io.longpole.simulator.sweep;

import org.jspecify.annotations.Nullable;

/**
 * What happened after the warm-up. Rates are percentages.
 *
 * @param cost the sum of the miss costs of the scenario's kind
 * @param money the sum of the fees
 * @param underLoad present if the scenario has a {@link Load}
 * @param agreement the share of the served results that a new call would give too; present if it has a {@link ResultChange}
 */
public record Measures(
        double hitRate,
        double fullHitRate,
        double cost,
        Wait waitMs,
        long upstreamCalls,
        double money,
        @Nullable UnderLoad underLoad,
        @Nullable Double agreement) {

    /** Those of a scenario in which results never change. */
    public Measures(
            double hitRate,
            double fullHitRate,
            double cost,
            Wait waitMs,
            long upstreamCalls,
            double money,
            @Nullable UnderLoad underLoad) {
        this(hitRate, fullHitRate, cost, waitMs, upstreamCalls, money, underLoad, null);
    }

    /** How long requests waited for their misses; a full hit waits 0. */
    public record Wait(double mean, double p50, double p95, double p99) {}

    /**
     * The outcome of the queueing model.
     *
     * @param responseMs the mean of queueing and waiting together
     * @param utilization the work as a percentage of what the processors can do; from 100 the queue grows without end
     */
    public record UnderLoad(double responseMs, double utilization) {}

    /** The percentage of the cost without a cache that this run saved. */
    double reductionFrom(Measures noCache) {
        return 100 * (1 - cost / noCache.cost);
    }
}
