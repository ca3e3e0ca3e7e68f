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
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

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
        var meter = new Meter(costModel, scenario);
        for (int index = scenario.warmup(); index < log.size(); index++) {
            ResourceSet asked = costs.asked(index);
            meter.add(log.timeMillis(index), costs.tiers(index), 0, costs.calls(index, asked));
            report(index);
        }
        return meter.read();
    }

    Measures through(Policy policy) {
        var run = new Run(policy);
        for (int index = 0; index < log.size(); index++) {
            run.play(index);
            report(index);
        }
        return run.meter.read();
    }

    private final class Run {
        private final Policy policy;
        private final Meter meter = new Meter(costModel, scenario);
        private final CallTimes times = new CallTimes();
        private final ExpiryQueue expiries = new ExpiryQueue(log.timeMillis(log.size() - 1));
        private final @Nullable EntryAges ages =
                scenario.change().map(change -> new EntryAges(scenario, change)).orElse(null);

        Run(Policy policy) {
            this.policy = policy;
        }

        void play(int index) {
            int query = log.query(index);
            long now = log.timeMillis(index);
            ResourceSet asked = costs.asked(index);
            ResourceSet cached = freshEntries(query, now);
            List<Tier> tiers = costs.tiers(index);
            ResourceSet missed = ResourceSet.EMPTY;
            for (Tier tier : tiers) {
                missed = missed.union(tier.calls(cached));
            }
            List<Call> calls = missed.isEmpty() ? List.of() : costs.calls(index, missed);
            if (index >= scenario.warmup()) {
                ResourceSet hits = asked.intersection(cached);
                meter.add(now, tiers, hits.size(), calls);
                if (ages != null) {
                    meter.addOutdated(hits.size() - ages.agreementOf(query, hits, now));
                }
            }
            var request = new Request(
                    query, now, asked, entriesOf(query, calls, times.of(calls).late(tiers), now));
            expiries.watch(request);
            policy.onRequest(request, expiries);
        }

        private ResourceSet freshEntries(int query, long now) {
            expiries.removeExpired(now, policy);
            ResourceSet cached = policy.cached(query);
            ResourceSet outdated = ages == null ? ResourceSet.EMPTY : ages.outdated(query, cached, now);
            if (!outdated.isEmpty()) {
                policy.onRemoval(query, outdated);
                expiries.evict(query, outdated);
            }
            return cached.minus(outdated);
        }

        /** The policy is told that a spare entry costs nothing. */
        private List<Entry> entriesOf(int query, List<Call> calls, ResourceSet spare, long now) {
            List<Entry> entries = new ArrayList<>(calls.size());
            for (Call call : calls) {
                if (call.bytes() > 0) {
                    Optional<Duration> ttl = ages == null
                            ? scenario.ttl()
                            : ages.store(query, call.resource(), now).or(scenario::ttl);
                    long expiry = ttl.isPresent() ? now + ttl.get().toMillis() : Entry.NEVER;
                    entries.add(
                            spare.contains(call.resource())
                                    ? new Entry(call.resource(), 0, 0, call.bytes(), expiry)
                                    : new Entry(
                                            call.resource(), call.latencyMillis(), call.fee(), call.bytes(), expiry));
                }
            }
            return entries;
        }
    }

    private void report(int index) {
        if ((index + 1) % REQUESTS_BETWEEN_REPORTS == 0) {
            Workers.stopIfInterrupted();
            progress.accept(REQUESTS_BETWEEN_REPORTS);
        }
    }
}
