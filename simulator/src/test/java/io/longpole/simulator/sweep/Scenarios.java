package io.longpole.simulator.sweep;

import io.longpole.simulator.cost.Draws;
import io.longpole.simulator.cost.Profile;
import io.longpole.simulator.generate.Workload;
import io.longpole.simulator.log.Logs;
import io.longpole.simulator.log.QueryLog;
import java.util.List;

/** Ready-made scenarios, all with the profile mixed-10. */
public final class Scenarios {
    private Scenarios() {}

    public static Scenario generated(int requests) {
        return of(Logs.of(Workload.SITE.withRequests(requests)), requests / 2);
    }

    public static Scenario of(QueryLog log, int warmup) {
        return Scenario.of(log, Profile.builtIn("mixed-10").orElseThrow().costsOf(log, new Draws(0, 4096)), warmup);
    }

    public static SweepResult.Run run(Scenario scenario, String policy, int queries) {
        return new Sweep(List.of(policy), List.of(CacheSize.queries(queries)))
                .run(scenario, 1, done -> {})
                .runs()
                .get(0);
    }
}
