package io.longpole.simulator.cost;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.input.BadInputException;
import io.longpole.simulator.log.Call;
import java.util.List;

/** Replaces the quorum of every tier. */
record QuorumCosts(CostSource source, int quorum) implements CostSource {

    QuorumCosts {
        if (quorum < 1 || quorum > source.resources().size()) {
            throw new BadInputException("the quorum must lie between 1 and the number of resources, "
                    + source.resources().size());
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
        return source.tiers(request).stream()
                .map(tier -> tier.withQuorum(quorum))
                .toList();
    }

    @Override
    public List<Call> calls(int request, ResourceSet missed) {
        return source.calls(request, missed);
    }
}
