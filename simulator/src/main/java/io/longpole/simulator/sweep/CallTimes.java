package io.longpole.simulator.sweep;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.simulator.log.Call;
import java.util.List;

/** What one request's calls come to, tier by tier. It belongs to one thread, and holds the last calls that it was given. */
final class CallTimes {
    /** A resource that is not called is a hit, or in a tier whose hits meet its quorum. Either way it takes no time. */
    private final double[] millis = new double[ResourceSet.LIMIT];

    private long failed;
    private List<Call> calls = List.of();

    CallTimes of(List<Call> made) {
        calls.forEach(call -> millis[call.resource()] = 0);
        failed = 0;
        for (Call call : made) {
            millis[call.resource()] = call.latencyMillis();
            failed |= call.bytes() == 0 ? 1L << call.resource() : 0;
        }
        calls = made;
        return this;
    }

    double waitMillis(List<Tier> tiers) {
        return calls.isEmpty() ? 0 : Tier.totalWait(tiers, resource -> millis[resource], this::answers);
    }

    ResourceSet late(List<Tier> tiers) {
        ResourceSet late = ResourceSet.EMPTY;
        for (Tier tier : tiers) {
            late = late.union(tier.late(resource -> millis[resource], this::answers));
        }
        return late;
    }

    private boolean answers(int resource) {
        return (failed >>> resource & 1) == 0;
    }
}
