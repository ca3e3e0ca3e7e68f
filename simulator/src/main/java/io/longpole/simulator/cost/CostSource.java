package io.longpole.simulator.cost;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.simulator.log.Call;
import io.longpole.simulator.log.QueryLog;
import java.util.List;
import java.util.Map;

/**
 * The resources behind one log. Its answers depend only on their arguments, so every policy meets the same costs, from
 * any thread.
 */
public interface CostSource {
    /** The calls that a broker's log holds. */
    static CostSource recordedIn(QueryLog log) {
        return new RecordedCosts(log);
    }

    List<String> resources();

    /** The resources that a request needs. */
    default ResourceSet asked(int request) {
        return ResourceSet.first(resources().size());
    }

    /** The tiers in which it asks them, one after another. */
    default List<Tier> tiers(int request) {
        ResourceSet asked = asked(request);
        return asked.isEmpty() ? List.of() : List.of(Tier.of(asked));
    }

    /** What it takes to call some of those for a request. */
    List<Call> calls(int request, ResourceSet missed);

    /** The same, but each tier ends with so many answers, or with all if it has fewer resources. */
    default CostSource withQuorum(int answers) {
        return new QuorumCosts(this, answers);
    }

    /** The same, but for the fees of the named resources. */
    default CostSource withFees(Map<String, Double> fees) {
        return fees.isEmpty() ? this : new ChargedCosts(this, fees);
    }
}
