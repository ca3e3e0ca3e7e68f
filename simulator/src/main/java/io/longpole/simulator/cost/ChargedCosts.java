package io.longpole.simulator.cost;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.input.BadInputException;
import io.longpole.input.text.Line;
import io.longpole.simulator.log.Call;
import java.util.List;
import java.util.Map;

/** Replaces the fees of some resources. */
record ChargedCosts(CostSource source, Map<String, Double> fees) implements CostSource {
    ChargedCosts {
        fees = Map.copyOf(fees);
        for (String name : fees.keySet()) {
            if (!source.resources().contains(name)) {
                throw new BadInputException("a fee is given for " + Line.quote(name) + ", but the resources are "
                        + String.join(", ", source.resources()));
            }
        }
    }

    @Override
    public List<String> resources() {
        return source.resources();
    }

    @Override
    public ResourceSet asked(int request) {
        return source.asked(request);
    }

    @Override
    public List<Tier> tiers(int request) {
        return source.tiers(request);
    }

    @Override
    public List<Call> calls(int request, ResourceSet missed) {
        return source.calls(request, missed).stream().map(this::charged).toList();
    }

    private Call charged(Call call) {
        double fee = fees.getOrDefault(resources().get(call.resource()), call.fee());
        return new Call(call.resource(), call.latencyMillis(), fee, call.bytes());
    }
}
