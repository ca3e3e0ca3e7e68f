package io.longpole.simulator.sweep;

import io.longpole.core.policy.PolicyOptions;
import io.longpole.input.BadInputException;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.cost.Objective;
import io.longpole.simulator.log.QueryLog;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * All that the runs of a sweep have in common.
 *
 * @param warmup how many requests fill the cache, and train a static policy, before the measuring starts
 * @param ttl how long after its call an entry expires, in the log's time
 * @param tuning changes the policies' default options
 * @param popularLists for {@code pdr}, each source's oldest first
 */
public record Scenario(
        QueryLog log,
        CostSource costs,
        Objective objective,
        int warmup,
        Optional<Duration> ttl,
        Optional<Load> load,
        UnaryOperator<PolicyOptions> tuning,
        List<Ranking> popularLists) {

    /** A source's list of queries, the most popular first. */
    public record Ranking(String source, List<String> queries) {}

    public Scenario {
        if (!log.hasTimes() && (ttl.isPresent() || objective instanceof Objective.Priced)) {
            throw new BadInputException(log.provenance().name() + " has no times, so "
                    + (ttl.isPresent() ? "no entry can expire" : "no price can be looked up"));
        }
        popularLists = List.copyOf(popularLists);
    }

    /** Time as the cost, with no expiry and no queue. */
    public static Scenario of(QueryLog log, CostSource costs, int warmup) {
        return new Scenario(
                log,
                costs,
                new Objective.Time(),
                warmup,
                Optional.empty(),
                Optional.empty(),
                options -> options,
                List.of());
    }

    public int measuredRequests() {
        return log.size() - warmup;
    }
}
