package io.longpole.simulator.sweep;

import io.longpole.core.cost.CostModel;
import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policies;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.PolicyOptions;
import io.longpole.core.policy.Training;
import io.longpole.input.BadInputException;
import io.longpole.input.text.PopularList;
import io.longpole.simulator.log.QueryLog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds the policies of a sweep, and prepares once what they learn from the log in advance. */
public final class Contenders {
    /** The cache that others are measured against. */
    public static final String LRU = "ql-lru";

    /** The cache that never evicts, which none can beat. */
    public static final String INFINITE = "infinite";

    private static final String CAFFEINE = "caffeine";

    private final Scenario scenario;
    private final PolicyOptions options;
    private final List<Ranking> popularLists = new ArrayList<>();
    private final Map<String, Long> listedIds = new HashMap<>();

    private record Ranking(String source, List<String> queries) {}

    Contenders(Scenario scenario, List<String> names) {
        this.scenario = scenario;
        List<String> ours = names.stream()
                .map(Contenders::canonical)
                .filter(name -> !name.equals(CAFFEINE))
                .toList();
        int resources = scenario.costs().resources().size();
        PolicyOptions shared =
                scenario.settings().options(Capacity.entries(0), resources).withSeed(scenario.seed());
        List<String> trained = ours.stream().filter(Policies::needsTraining).toList();
        if (!trained.isEmpty()) {
            if (scenario.warmup() == 0) {
                throw new BadInputException(trained.get(0) + " is filled from the warm-up; pass --warmup, such as 60%");
            }
            shared = shared.withTraining(summarize(shared.costs(), 0, scenario.warmup()));
        }
        if (ours.stream().anyMatch(Policies::needsHindsight)) {
            shared = shared.withHindsight(
                    summarize(shared.costs(), scenario.warmup(), scenario.log().size()));
        }
        this.options = shared;
        readPopularLists();
    }

    /** Every policy that the simulator has, but for the {@code sdc:} pairs. */
    public static List<String> names() {
        return Stream.concat(Policies.names().stream(), Stream.of(CAFFEINE)).toList();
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

    CostModel costModel() {
        return options.costs();
    }

    Policy create(String policyName, CacheSize size) {
        PolicyOptions sized = options.withCapacity(size.capacity(options.resources()));
        Policy policy = policyName.equals(CAFFEINE)
                ? new CaffeinePolicy(sized, queriesTakeEqualRoom(size))
                : Policies.create(policyName, sized);
        for (Ranking list : popularLists) {
            policy.onPopularList(
                    list.source(), list.queries().stream().map(listedIds::get).toList());
        }
        return policy;
    }

    private boolean queriesTakeEqualRoom(CacheSize size) {
        return size.unit() != CacheSize.Unit.BYTES
                && IntStream.range(0, scenario.log().size())
                        .allMatch(request -> scenario.costs().asked(request).size() == options.resources());
    }

    private Training summarize(CostModel costs, int from, int to) {
        Training.Builder training = Training.builder(costs);
        for (int request = from; request < to; request++) {
            training.add(scenario.log().query(request), scenario.log().timeMillis(request));
        }
        return training.build();
    }

    /** A listed query that the log lacks still takes up its rank, under a number that no request has. */
    private void readPopularLists() {
        QueryLog log = scenario.log();
        scenario.settings().popularLists().forEach((source, files) -> {
            for (Path file : files) {
                List<String> queries = PopularList.read(file).stream()
                        .map(log::spell)
                        .distinct()
                        .toList();
                queries.forEach(text -> listedIds.putIfAbsent(text, -1L - listedIds.size()));
                popularLists.add(new Ranking(source, queries));
            }
        });
        for (int query = log.distinctQueries() - 1; query >= 0 && !listedIds.isEmpty(); query--) {
            listedIds.replace(log.text(query), (long) query);
        }
    }
}
