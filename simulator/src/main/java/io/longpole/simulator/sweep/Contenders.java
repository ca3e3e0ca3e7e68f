package io.longpole.simulator.sweep;

import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policies;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.PolicyOptions;
import io.longpole.core.policy.Training;
import io.longpole.input.BadInputException;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.sweep.Scenario.Ranking;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Builds the policies of a sweep, and prepares once what they learn from the log in advance. */
public final class Contenders {
    /** The cache that others are measured against. */
    public static final String LRU = "ql-lru";

    /** The cache that never evicts, which none can beat. */
    public static final String INFINITE = "infinite";

    private static final String CAFFEINE = "caffeine";

    private final Scenario scenario;
    private final PolicyOptions options;
    private final Map<String, Long> listedIds = new HashMap<>();

    Contenders(Scenario scenario, List<String> names) {
        this.scenario = scenario;
        List<String> ours = names.stream()
                .map(Contenders::canonical)
                .filter(name -> !name.equals(CAFFEINE))
                .toList();
        int resources = scenario.costs().resources().size();
        PolicyOptions shared = scenario.tuning()
                .apply(PolicyOptions.of(Capacity.entries(0), resources))
                .withCosts(scenario.objective().model());
        List<String> trained = ours.stream().filter(Policies::needsTraining).toList();
        if (!trained.isEmpty()) {
            if (scenario.warmup() == 0) {
                throw new BadInputException(trained.get(0) + " is filled from the warm-up; pass --warmup, such as 60%");
            }
            shared = shared.withTraining(summarize(0, scenario.warmup()));
        }
        if (ours.stream().anyMatch(Policies::needsHindsight)) {
            shared = shared.withHindsight(
                    summarize(scenario.warmup(), scenario.log().size()));
        }
        this.options = shared;
        findListedQueries();
    }

    /** The usual spelling of a policy's name; a fault if the simulator has no such policy. */
    public static String canonical(String name) {
        String lower = name.strip().toLowerCase(Locale.ROOT);
        try {
            // Any question to the catalogue fails for a name that it lacks.
            var unused = lower.equals(CAFFEINE) || Policies.isBound(lower);
            return lower;
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e.getMessage() + (lower.contains(":") ? "" : ", and the peer " + CAFFEINE), e);
        }
    }

    /** Why naming the policy in the settings is not enough to run it live, as the end of a sentence. */
    public static Optional<String> obstacle(String name) {
        String policy = canonical(name);
        if (policy.equals(CAFFEINE) || Policies.isBound(policy)) {
            return Optional.of("it runs only in the simulator");
        }
        return Policies.needsTraining(policy) ? Optional.of("it needs a training log") : Optional.empty();
    }

    Policy create(String policyName, CacheSize size) {
        PolicyOptions sized = options.withCapacity(size.capacity(options.resources()));
        Policy policy = policyName.equals(CAFFEINE)
                ? new CaffeinePolicy(sized, queriesTakeEqualRoom(size))
                : Policies.create(policyName, sized);
        for (Ranking list : scenario.popularLists()) {
            policy.onPopularList(
                    list.source(),
                    list.queries().stream()
                            .map(scenario.log()::spell)
                            .distinct()
                            .map(listedIds::get)
                            .toList());
        }
        return policy;
    }

    private boolean queriesTakeEqualRoom(CacheSize size) {
        return size.unit() != CacheSize.Unit.BYTES
                && IntStream.range(0, scenario.log().size())
                        .allMatch(request -> scenario.costs().asked(request).size() == options.resources());
    }

    private Training summarize(int from, int to) {
        Training.Builder training = Training.builder(scenario.objective().model());
        for (int request = from; request < to; request++) {
            training.add(scenario.log().query(request), scenario.log().timeMillis(request));
        }
        return training.build();
    }

    /** A listed query that the log lacks still takes up its rank, under a number that no request has. */
    private void findListedQueries() {
        QueryLog log = scenario.log();
        for (Ranking list : scenario.popularLists()) {
            list.queries().forEach(text -> listedIds.putIfAbsent(log.spell(text), -1L - listedIds.size()));
        }
        for (int query = log.distinctQueries() - 1; query >= 0 && !listedIds.isEmpty(); query--) {
            listedIds.replace(log.text(query), (long) query);
        }
    }
}
