package io.longpole.simulator.cost;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.simulator.log.Call;
import io.longpole.simulator.log.QueryLog;
import java.util.List;

/** A request that the broker served from its cache costs what the call that filled the entry did. */
record RecordedCosts(QueryLog log) implements CostSource {
    @Override
    public List<String> resources() {
        return log.resources();
    }

    @Override
    public ResourceSet asked(int request) {
        ResourceSet asked = ResourceSet.EMPTY;
        for (Call call : log.calls(request)) {
            asked = asked.with(call.resource());
        }
        return asked;
    }

    @Override
    public List<Tier> tiers(int request) {
        return log.tiers(request);
    }

    @Override
    public List<Call> calls(int request, ResourceSet missed) {
        return log.calls(request).stream()
                .filter(call -> missed.contains(call.resource()))
                .toList();
    }
}
