package io.longpole.cli;

import io.longpole.cli.output.Progress;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.PolicySettings;
import io.longpole.simulator.cost.InitFile;
import io.longpole.simulator.cost.Profile;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.log.Warmup;
import io.longpole.simulator.report.Advice;
import io.longpole.simulator.report.Report;
import io.longpole.simulator.sweep.CacheSize;
import io.longpole.simulator.sweep.Contenders;
import io.longpole.simulator.sweep.Load;
import io.longpole.simulator.sweep.ResultChange;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.Sweep;
import io.longpole.simulator.sweep.SweepResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description = "Show what a cache would save on a log, and what would help most.",
        footer = {"", "Example: longpole simulate searches.csv --report report.html"})
final class SimulateCommand implements Runnable {
    private static final String USUAL_POLICIES = "ql-lru,caffeine,el-gdsf,gpacs,adaptive";
    private static final int USUAL_PROCESSORS = 2;

    @Option(
            names = "--policy",
            split = ",",
            paramLabel = "NAME",
            defaultValue = USUAL_POLICIES,
            description = "The policies to compare (" + USUAL_POLICIES + ").")
    private List<String> policies = List.of();

    @Option(
            names = "--size",
            split = ",",
            paramLabel = "N",
            description = "Sizes in whole queries, or such as 256MB (a range that suits the log).")
    private List<CacheSize> sizes = List.of();

    @Option(names = "--warmup", paramLabel = "N|P%", description = "Leave the first requests out of the measures (0).")
    private @Nullable Warmup warmup;

    @Mixin
    private final FreshnessFlags freshnessFlags = new FreshnessFlags();

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a page with a chart and advice.")
    private @Nullable Path report;

    @Mixin
    private final CostFlags costFlags = new CostFlags();

    @Option(names = "--seed", paramLabel = "N", description = "Varies drawn costs; 0 gives the mock service's (0).")
    private long seed;

    @Option(names = "--arrival-rate", paramLabel = "N", description = "Add the response time at N requests a second.")
    private @Nullable Double arrivalRate;

    @Option(
            names = "--processors",
            paramLabel = "N",
            description = "How many misses are served at once under that load (2).")
    private @Nullable Integer processors;

    @Mixin
    private final TuningFlags tuningFlags = new TuningFlags();

    @Option(names = "--threads", paramLabel = "N", description = "How many runs at once (one a core).")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--timing", description = "Add each run's speed to the results.")
    private boolean timing;

    @Mixin
    private final OutputFlags output = new OutputFlags();

    @Mixin
    private final LogFlags logFlags = new LogFlags();

    @Override
    public void run() {
        output.print(this::simulate);
    }

    private Simulation simulate(Progress progress) {
        // The flags are checked first, since the log may take a while.
        policies.forEach(Contenders::canonical);
        Flags.within("--threads", threads, 1, 1024);
        checkReportPath();
        PolicySettings settings = tuningFlags.settings(costFlags.settings());
        Optional<Profile> profile = costFlags.profile();
        Optional<Load> load = load();
        Optional<ResultChange> change = freshnessFlags.change();

        QueryLog log = logFlags.read(progress);
        CostFlags.SelectedCosts costs = costFlags.choose(profile, log, logFlags.encoding(), seed, progress);
        Warmup unmeasured = Objects.requireNonNullElse(
                warmup, Warmup.requests(costs.init().map(InitFile::warmup).orElse(0L)));
        var scenario = new Scenario(
                log, costs.source(), unmeasured.of(log.size()), settings, seed, freshnessFlags.ttl(), load, change);

        DoubleConsumer simulated = done -> progress.update("Simulated %.0f%%", 100 * done);
        DoubleConsumer advised = done -> progress.update("Tried %.0f%% of the changes", 100 * done);
        var sweep = new Sweep(policiesToRun(), sizesFor(log, costs.init()));
        SweepResult result = sweep.run(scenario, threads, simulated);
        boolean showsAdvice = output.isTable() && sweep.sizes().size() * policies.size() > 1;
        Optional<Advice> advice = Optional.empty();
        if (showsAdvice || report != null) {
            advice = Optional.of(
                    sizes.isEmpty() && costs.init().isEmpty()
                            ? Advice.ofUsualSizes(scenario, policiesToRun(), threads, advised)
                            : Advice.of(withExpiry(sweep, result, advised), threads, advised));
        }
        if (report != null) {
            write(report, Report.html(advice.orElseThrow(), costs.origin()));
        }
        return new Simulation(result, policies, timing, showsAdvice ? advice : Optional.empty());
    }

    private SweepResult withExpiry(Sweep sweep, SweepResult result, DoubleConsumer progress) {
        Scenario expiring = Advice.expiring(result.scenario());
        return expiring.equals(result.scenario()) ? result : sweep.run(expiring, threads, progress);
    }

    private List<String> policiesToRun() {
        return report == null
                ? policies
                : Stream.concat(policies.stream(), Stream.of(Contenders.INFINITE))
                        .toList();
    }

    private List<CacheSize> sizesFor(QueryLog log, Optional<InitFile> init) {
        if (!sizes.isEmpty()) {
            return sizes;
        }
        return init.map(file -> List.of(CacheSize.queries(file.size())))
                .orElseGet(() -> CacheSize.usualFor(log.distinctQueries()));
    }

    private Optional<Load> load() {
        if (arrivalRate == null) {
            if (processors != null) {
                throw new BadInputException("--processors needs --arrival-rate");
            }
            return Optional.empty();
        }
        return Optional.of(new Load(
                Flags.within("--arrival-rate", arrivalRate, 0.001, 1e7),
                Flags.within("--processors", Objects.requireNonNullElse(processors, USUAL_PROCESSORS), 1, 1e6)));
    }

    private void checkReportPath() {
        if (report == null) {
            return;
        }
        if (logFlags.isLog(report)) {
            throw new BadInputException("--report would overwrite the log " + report);
        }
        Path folder = report.toAbsolutePath().getParent();
        if (Files.isDirectory(report) || folder == null || !Files.isDirectory(folder)) {
            throw new BadInputException("--report " + report + " must name a file in a folder that exists");
        }
    }

    private static void write(Path file, String html) {
        try {
            Files.writeString(file, html);
        } catch (IOException e) {
            throw Flags.unwritable(file, e);
        }
    }
}
