package io.longpole.manager.training;

import io.longpole.core.cost.CostModel;
import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policies;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.PolicyOptions;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.PolicySettings;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jboss.logging.Logger;

/** Makes each shard's policies from the settings and the files that they name. Thread-safe. */
public final class PolicyFactory {
    private static final Logger LOG = Logger.getLogger(PolicyFactory.class);
    private final PolicyOptions options;
    private final CacheSettings cache;
    private final List<ResourceSettings> resources;
    private final PopularLists lists;
    private final Map<Policy, Long> lastListGiven = Collections.synchronizedMap(new WeakHashMap<>());
    private volatile Optional<TrainingLog> training;

    /** Reads the files, and throws {@link io.longpole.input.BadInputException} for a bad one. */
    public PolicyFactory(Settings all, int shards) {
        PolicySettings settings = all.cache().policies();
        this.options = settings.options(all.cache().capacity(), all.resources().size());
        this.cache = all.cache();
        this.resources = all.resources();
        this.training = readTraining(shards);
        this.lists = new PopularLists(all.cache(), options.listHistory());
    }

    /** Divides the training log among so many shards. If the count is a new one, it reads the file again, and may throw. */
    public void divideAmong(int shards) {
        if (training.filter(log -> log.byShard().size() != shards).isPresent()) {
            training = readTraining(shards);
        }
    }

    private Optional<TrainingLog> readTraining(int shards) {
        return cache.policies()
                .training()
                .map(log -> TrainingLog.read(log, cache.foldCase(), resources, options.costs(), shards));
    }

    /**
     * A new policy, which already has the lists of popular queries.
     *
     * @param learned what a policy of this name saved; it starts afresh if that cannot be read
     */
    public Policy create(String name, int shard, Capacity capacity, Optional<byte[]> learned) {
        PolicyOptions sized = options.withCapacity(capacity);
        Policy policy = Policies.create(
                name,
                training.map(log -> sized.withTraining(log.byShard().get(shard)))
                        .orElse(sized));
        try {
            learned.ifPresent(policy::loadLearned);
        } catch (IllegalArgumentException e) {
            LOG.warnf("%s starts to learn afresh on shard %d: %s", name, shard, e.getMessage());
        }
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

    public CostModel costs() {
        return options.costs();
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
