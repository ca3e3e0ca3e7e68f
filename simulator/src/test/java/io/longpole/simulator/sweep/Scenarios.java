package io.longpole.simulator.sweep;

import static java.util.Optional.empty;

import io.longpole.input.settings.CostSettings;
import io.longpole.input.settings.PolicySettings;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.cost.Draws;
import io.longpole.simulator.cost.Profile;
import io.longpole.simulator.generate.Workload;
import io.longpole.simulator.log.Logs;
import io.longpole.simulator.log.QueryLog;
import java.util.List;
import java.util.Map;

/** Ready-made scenarios, all with the profile mixed-10. */
public final class Scenarios {
    static final CostSettings TIME = new CostSettings(CostSettings.Kind.TIME, 0, empty());

    private Scenarios() {}

    public static Scenario generated(int requests) {
        return of(Logs.of(Workload.SITE.withRequests(requests)), requests / 2);
    }

    public static Scenario of(QueryLog log, int warmup) {
        CostSource costs = Profile.builtIn("mixed-10").orElseThrow().costsOf(log, new Draws(0, 4096));
        return new Scenario(log, costs, warmup, saving(TIME), 0, empty(), empty());
    }

    static PolicySettings saving(CostSettings cost) {
        return new PolicySettings(cost, empty(), empty(), empty(), empty(), empty(), empty(), empty(), Map.of());
    }

    public static SweepResult.Run run(Scenario scenario, String policy, int queries) {
        return new Sweep(List.of(policy), List.of(CacheSize.queries(queries)))
                .run(scenario, 1, done -> {})
                .runs()
                .get(0);
    }
}
