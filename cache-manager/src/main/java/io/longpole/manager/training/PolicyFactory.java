package io.longpole.manager.training;

import io.longpole.core.cost.CostModel;
import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policies;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.PolicyOptions;
import io.longpole.input.settings.PolicySettings;
import io.longpole.input.settings.Settings;
import io.longpole.store.CacheStore;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;

/** Makes each shard's policies from the settings and the files that they name. Thread-safe. */
public final class PolicyFactory {
    private final PolicySettings settings;
    private final PolicyOptions options;
    private final Optional<TrainingLog> training;
    private final PopularLists lists;
    private final Map<Policy, Long> lastListGiven = Collections.synchronizedMap(new WeakHashMap<>());

    /** Reads the files, and throws {@link io.longpole.input.BadInputException} for a bad one. */
    public PolicyFactory(Settings all, CacheStore store) {
        this.settings = all.cache().policies();
        this.options = settings.options(all.cache().capacity(), all.resources().size());
        this.training =
                settings.training().map(log -> TrainingLog.read(log, all.cache().foldCase(), options.costs(), store));
        this.lists = new PopularLists(all.cache(), options.listHistory());
    }

    /** A new policy, which already has the lists of popular queries. */
    public Policy create(String name, int shard, Capacity capacity) {
        PolicyOptions sized = options.withCapacity(capacity);
        Policy policy = Policies.create(
                name,
                training.map(log -> sized.withTraining(log.byShard().get(shard)))
                        .orElse(sized));
        update(policy);
        return policy;
    }

    /** Gives a policy the lists that it has not had yet. It must be called on the policy's thread. */
    public void update(Policy policy) {
        for (PopularLists.Ranking ranking : lists.after(lastListGiven.getOrDefault(policy, 0L))) {
            policy.onPopularList(ranking.source(), ranking.queries());
            lastListGiven.put(policy, ranking.number());
        }
    }

    /** Names all on which the scale of a policy's values depends. Aging from another scale would be nonsense. */
    public String agingScale(String name, Capacity capacity) {
        CostModel costs = options.costs();
        return "%s %s %s %s %s".formatted(name, capacity.unit(), costs.timeWeight(), costs.moneyWeight(), options.k());
    }

    /** The query string for a query of the training log. */
    Optional<String> searchFor(long query) {
        return training.map(log -> log.searches().get(query));
    }
}
