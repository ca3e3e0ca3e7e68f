package io.longpole.simulator.sweep;

import io.longpole.core.cost.CostModel;
import io.longpole.core.policy.Tier;
import io.longpole.simulator.log.Call;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Adds up the requests of one run. */
final class Meter {
    private final CostModel costs;
    private final boolean measuresAgreement;
    private final @Nullable QueueingModel processors;
    private final Histogram waitMicros = new Histogram(3);
    private final CallTimes times = new CallTimes();
    private long entries;
    private long upstreamCalls;
    private long fullHits;
    private long answers;
    private double outdatedAnswers;
    private double waitMillis;
    private double cost;
    private double money;

    Meter(CostModel costs, Scenario scenario) {
        this.measuresAgreement = scenario.change().isPresent();
        this.costs = costs;
        this.processors = scenario.load().map(QueueingModel::new).orElse(null);
    }

    /** The request had so many hits, and made these calls. */
    void add(long timeMillis, List<Tier> tiers, int hits, List<Call> missed) {
        if (tiers.isEmpty()) {
            // A broker skipped every resource, which is neither a hit nor a miss.
            return;
        }
        double fees = 0;
        for (Call call : missed) {
            fees += call.fee();
            answers += call.bytes() > 0 ? 1 : 0;
        }
        double waited = times.of(missed).waitMillis(tiers);
        answers += hits;
        entries += hits + missed.size();
        upstreamCalls += missed.size();
        fullHits += missed.isEmpty() ? 1 : 0;
        waitMillis += waited;
        waitMicros.recordValue(Math.round(waited * 1000));
        cost += costs.missCost(waited, fees, timeMillis);
        money += fees;
        if (processors != null) {
            processors.serve(waited);
        }
    }

    /** So much of the last request's hits was no longer true, counted in whole answers. */
    void addOutdated(double share) {
        outdatedAnswers += share;
    }

    Measures read() {
        long requests = Math.max(1, waitMicros.getTotalCount());
        return new Measures(
                100.0 * (entries - upstreamCalls) / Math.max(1, entries),
                100.0 * fullHits / requests,
                cost,
                new Measures.Wait(waitMillis / requests, waitAt(50), waitAt(95), waitAt(99)),
                upstreamCalls,
                money,
                processors == null ? null : processors.outcome(),
                measuresAgreement ? 100 * (1 - outdatedAnswers / Math.max(1, answers)) : null);
    }

    private double waitAt(double percentile) {
        return waitMicros.medianEquivalentValue(waitMicros.getValueAtPercentile(percentile)) / 1000.0;
    }
}
