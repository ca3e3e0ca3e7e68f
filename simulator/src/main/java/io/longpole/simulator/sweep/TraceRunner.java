package io.longpole.simulator.sweep;

import io.longpole.core.cost.CostModel;
import io.longpole.core.policy.Entry;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.Request;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.log.Call;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.parallel.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/** Plays a log through one cache, one request at a time. The policy's own record of what it holds is the cache. */
final class TraceRunner {
    private static final int REQUESTS_BETWEEN_REPORTS = 1024;

    private final Scenario scenario;
    private final QueryLog log;
    private final CostSource costs;
    private final CostModel costModel;
    private final IntConsumer progress;

    /** The progress is told how many more requests are done. */
    TraceRunner(Scenario scenario, CostModel costModel, IntConsumer progress) {
        this.costModel = costModel;
        this.scenario = scenario;
        this.log = scenario.log();
        this.costs = scenario.costs();
        this.progress = progress;
    }

    Measures withoutCache() {
        var meter = new Meter(costModel, scenario.load());
        for (int index = scenario.warmup(); index < log.size(); index++) {
            ResourceSet asked = costs.asked(index);
            meter.add(log.timeMillis(index), costs.tiers(index), 0, costs.calls(index, asked));
            report(index);
        }
        return meter.read();
    }

    Measures through(Policy policy) {
        var meter = new Meter(costModel, scenario.load());
        var times = new CallTimes();
        var expiries = new ExpiryQueue(log.timeMillis(log.size() - 1));
        for (int index = 0; index < log.size(); index++) {
            int query = log.query(index);
            long now = log.timeMillis(index);
            expiries.removeExpired(now, policy);

            ResourceSet asked = costs.asked(index);
            ResourceSet cached = policy.cached(query);
            List<Tier> tiers = costs.tiers(index);
            ResourceSet missed = ResourceSet.EMPTY;
            for (Tier tier : tiers) {
                missed = missed.union(tier.calls(cached));
            }
            List<Call> calls = missed.isEmpty() ? List.of() : costs.calls(index, missed);
            if (index >= scenario.warmup()) {
                meter.add(now, tiers, asked.intersection(cached).size(), calls);
            }

            var request = new Request(
                    query, now, asked, entriesOf(calls, times.of(calls).late(tiers), now));
            expiries.watch(request);
            policy.onRequest(request, expiries);
            report(index);
        }
        return meter.read();
    }

    private List<Entry> entriesOf(List<Call> calls, ResourceSet late, long now) {
        long expiry = scenario.ttl().isPresent() ? now + scenario.ttl().get().toMillis() : Entry.NEVER;
        List<Entry> entries = new ArrayList<>(calls.size());
        for (Call call : calls) {
            if (call.bytes() > 0) {
                entries.add(
                        late.contains(call.resource())
                                ? new Entry(call.resource(), 0, 0, call.bytes(), expiry)
                                : new Entry(call.resource(), call.latencyMillis(), call.fee(), call.bytes(), expiry));
            }
        }
        return entries;
    }

    private void report(int index) {
        if ((index + 1) % REQUESTS_BETWEEN_REPORTS == 0) {
            Workers.stopIfInterrupted();
            progress.accept(REQUESTS_BETWEEN_REPORTS);
        }
    }
}
