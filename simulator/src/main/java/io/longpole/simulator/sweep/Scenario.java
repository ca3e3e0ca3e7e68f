package io.longpole.simulator.sweep;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.CostSettings;
import io.longpole.input.settings.PolicySettings;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.log.QueryLog;
import java.time.Duration;
import java.util.Optional;

/**
 * All that the runs of a sweep have in common.
 *
 * @param warmup how many requests fill the cache before the measuring starts
 * @param settings as a live cache has them, except that static policies train on the warm-up
 * @param seed for the choices of a policy that samples
 * @param ttl how long after its call an entry expires, in the log's time
 * @param change how results change, if that is modelled
 */
public record Scenario(
        QueryLog log,
        CostSource costs,
        int warmup,
        PolicySettings settings,
        long seed,
        Optional<Duration> ttl,
        Optional<Load> load,
        Optional<ResultChange> change) {

    public Scenario {
        if (!log.hasTimes()
                && (ttl.isPresent() || change.isPresent() || settings.cost().kind() == CostSettings.Kind.PRICED)) {
            throw new BadInputException(log.provenance().name() + " has no times, so "
                    + (ttl.isPresent() || change.isPresent() ? "no entry can expire" : "no price can be looked up"));
        }
        Optional<Duration> maxTtl = change.flatMap(ResultChange::maxTtl);
        if (maxTtl.isPresent()
                && ttl.filter(least -> least.compareTo(maxTtl.get()) <= 0).isEmpty()) {
            throw new BadInputException("--max-ttl cannot be shorter than --ttl");
        }
    }

    /** One in which results never change. */
    public Scenario(
            QueryLog log,
            CostSource costs,
            int warmup,
            PolicySettings settings,
            long seed,
            Optional<Duration> ttl,
            Optional<Load> load) {
        this(log, costs, warmup, settings, seed, ttl, load, Optional.empty());
    }

    public int measuredRequests() {
        return log.size() - warmup;
    }
}
