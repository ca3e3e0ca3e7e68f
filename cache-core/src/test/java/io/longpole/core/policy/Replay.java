package io.longpole.core.policy;

import io.longpole.core.cost.CostModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;

/** Sends long runs of traffic through a policy, and measures what it saves. */
final class Replay {
    private final Policy policy;
    private final CostModel costs;
    private LongFunction<List<Entry>> answers = query -> TestCache.entries(100);

    Replay(String name, PolicyOptions options) {
        policy = Policies.create(name, options);
        costs = options.costs();
    }

    /** The query of rank r, counted from the given id, comes with a chance of about 1 / r. */
    static LongSupplier zipf(long firstId, int queries) {
        var random = new Random(firstId);
        return () -> firstId + (long) Math.pow(queries, random.nextDouble()) - 1;
    }

    Policy policy() {
        return policy;
    }

    Replay answering(LongFunction<List<Entry>> answers) {
        this.answers = answers;
        return this;
    }

    /** Returns the cost reduction over these requests, from 0 to 1. */
    double send(int requests, LongSupplier queries) {
        double paid = 0;
        double uncached = 0;
        for (int i = 0; i < requests; i++) {
            long query = queries.getAsLong();
            List<Entry> all = answers.apply(query);
            ResourceSet hits = policy.cached(query);
            var missed = new ArrayList<>(all);
            missed.removeIf(entry -> hits.contains(entry.resource()));
            paid += missCost(missed, costs);
            uncached += missCost(all, costs);
            policy.onRequest(new Request(query, 0, ResourceSet.first(all.size()), missed), (victim, resources) -> {});
        }
        return 1 - paid / uncached;
    }

    static double missCost(List<Entry> missed, CostModel costs) {
        double wait = 0;
        double fees = 0;
        for (Entry entry : missed) {
            wait = Math.max(wait, entry.latencyMillis());
            fees += entry.fee();
        }
        return costs.missCost(wait, fees, 0);
    }
}
