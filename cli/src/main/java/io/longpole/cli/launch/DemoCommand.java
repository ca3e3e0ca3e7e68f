package io.longpole.cli.launch;

import static io.longpole.cli.output.TextTable.count;
import static io.longpole.cli.output.TextTable.percent;

import io.longpole.cli.output.Progress;
import io.longpole.cli.output.TextTable;
import io.longpole.cli.replay.ArrivalSchedule;
import io.longpole.cli.replay.BackgroundLoad;
import io.longpole.cli.replay.Replay;
import io.longpole.cli.replay.ReplayResult;
import io.longpole.cli.replay.Target;
import io.longpole.input.settings.Settings;
import io.longpole.simulator.generate.Workload;
import io.longpole.simulator.log.LoggedRequest;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code longpole demo}: measures the same requests through the cache and past it. */
@Command(name = "demo", description = "Run on mock resources, show what the cache saves, and keep serving.")
public final class DemoCommand implements Callable<Integer> {
    private static final Map<String, String> PAST_THE_CACHE = Map.of("Cache-Control", "no-cache, no-store");
    private static final int JVM_WARMUP = 120;
    private static final int WARMUP = 600;
    private static final int MEASURED = 500;
    private static final int ON_EACH_ROUTE = 100;

    /** An idle machine saves several times this share of the mean latency. */
    private static final double LEAST_SAVING = 0.1;

    private static final int CONCURRENCY = 24;
    private static final int BACKGROUND_PER_SECOND = 10;
    private static final Workload TRAFFIC = new Workload(WARMUP + MEASURED, 2_000, 1.1, 0.1, 0, 0.03, 20);

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--port", paramLabel = "P", description = UpCommand.PORT_HELP)
    private int port = UpCommand.DEFAULT_PORT;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        try (var system = new LocalSystem(err)) {
            // Variables meant for a real system must not point the demo's traffic at its Redis or its paid resources.
            var environment = new HashMap<>(LaunchPlan.inherited());
            environment.keySet().removeIf(name -> name.startsWith("LONGPOLE_") && !name.equals("LONGPOLE_ADMIN_TOKEN"));
            LaunchPlan plan = LaunchPlan.of(
                    system.demoSettings(),
                    Endpoints.of(Endpoints.LOOPBACK, port),
                    Optional.empty(),
                    Optional.empty(),
                    environment);
            err.println("Starting Redis, a broker, a manager and six mock resources.");
            String addresses = system.start(plan);

            List<LoggedRequest> log = TRAFFIC.generate(1).toList();
            // An entry keeps the latency of its call, so those fetched by cold JVMs would inflate the dashboard's
            // savings.
            replay(plan, log.subList(0, JVM_WARMUP), PAST_THE_CACHE);
            err.printf(
                    "Replaying a generated log: %d requests to warm the cache, then %d past it.%n", WARMUP, MEASURED);
            replay(plan, log.subList(0, WARMUP), Map.of());
            // The JVMs only get faster, so the cache comes second: it has then had no less of a warm-up.
            List<LoggedRequest> measured = log.subList(WARMUP, log.size());
            ReplayResult uncached = replay(plan, measured, PAST_THE_CACHE);
            err.printf("Replaying the same %d requests through the cache.%n", MEASURED);
            ReplayResult cached = replay(plan, measured, Map.of());

            err.printf("Replaying %d new queries on each route.%n", ON_EACH_ROUTE);
            TextTable routes = RouteComparison.run(
                    plan.searchUrl(),
                    Settings.load(Optional.of(plan.file()), plan.environment()),
                    ON_EACH_ROUTE,
                    CONCURRENCY);
            out.println("\n" + new Comparison(uncached, cached).table());
            if (cached.latencyMs().mean() > uncached.latencyMs().mean() * (1 - LEAST_SAVING)) {
                out.println(
                        "These latencies are no fair comparison: this machine was too busy, so searches waited for its"
                                + " processors more than for the resources. The counts of calls still hold.\n");
            }
            out.println(routes);
            out.println(addresses + "\nOpen the dashboard: " + dashboardLink(plan));
            out.println("\nStill serving, with " + BACKGROUND_PER_SECOND
                    + " generated searches a second. Ctrl-C stops it.");
            try (var backgroundLoad = new BackgroundLoad(target(plan, Map.of()), TRAFFIC, BACKGROUND_PER_SECOND)) {
                system.serve();
            }
        }
        return ExitCode.OK;
    }

    private ReplayResult replay(LaunchPlan plan, List<LoggedRequest> requests, Map<String, String> headers) {
        try (var progress = new Progress(spec.commandLine().getErr())) {
            return new Replay(target(plan, headers), new ArrivalSchedule.ClosedLoop(), CONCURRENCY)
                    .run(requests, 0, progress);
        }
    }

    private static Target target(LaunchPlan plan, Map<String, String> headers) {
        return new Target(List.of(plan.searchUrl()), headers, Duration.ofSeconds(30));
    }

    /** A browser sends no fragment to a server. A token of the user's own is a real secret, and is not printed. */
    private static String dashboardLink(LaunchPlan plan) {
        return plan.endpoints().managerUrl() + "/"
                + plan.madeToken().map(token -> "#token=" + token.reveal()).orElse("");
    }

    private record Comparison(ReplayResult without, ReplayResult with) {
        TextTable table() {
            return new TextTable("", "Without cache", "With cache", "Saved")
                    .row(saving("Latency, mean", result -> result.latencyMs().mean(), TextTable::millis))
                    .row(saving("Latency, p50", result -> result.latencyMs().p50(), TextTable::millis))
                    .row(saving("Latency, p95", result -> result.latencyMs().p95(), TextTable::millis))
                    .row(saving("Upstream calls", ReplayResult::upstreamCalls, calls -> count((long) calls)))
                    .row("Hit rate", percent(without.hitRate()), percent(with.hitRate()))
                    .row("Errors", count(without.errors()), count(with.errors()));
        }

        private String[] saving(String name, ToDoubleFunction<ReplayResult> measure, DoubleFunction<String> format) {
            double before = measure.applyAsDouble(without);
            double after = measure.applyAsDouble(with);
            return new String[] {name, format.apply(before), format.apply(after), percent(100 * (1 - after / before))};
        }
    }
}
