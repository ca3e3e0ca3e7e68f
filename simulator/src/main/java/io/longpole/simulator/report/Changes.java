package io.longpole.simulator.report;

import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.CostSettings;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.report.Advice.Change;
import io.longpole.simulator.sweep.CacheSize;
import io.longpole.simulator.sweep.Contenders;
import io.longpole.simulator.sweep.ResultChange;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.Sweep;
import io.longpole.simulator.sweep.SweepResult;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tries changes to the settings one at a time, each from the same start. */
final class Changes {
    private static final List<Duration> LONGER_TTLS = List.of(Duration.ofDays(1), Duration.ofDays(7));
    private static final int MORE_ROOM = 4;
    /** A quorum of four in five loses few results. */
    private static final double QUORUM_SHARE = 0.8;

    private static final int MOST_RUNS = 6;

    private final SweepResult sweep;
    private final Scenario scenario;
    private final int threads;
    private final DoubleConsumer progress;
    private final Run start;
    private int runs;

    Changes(SweepResult sweep, CacheSize size, int threads, DoubleConsumer progress) {
        this.sweep = sweep;
        this.scenario = sweep.scenario();
        this.threads = threads;
        this.progress = progress;
        this.start = at(size).filter(Changes::isDefault).findFirst().orElseGet(() -> run(scenario, size));
    }

    static Scenario withTtl(Scenario scenario, Duration ttl) {
        return vary(scenario, scenario.log(), scenario.costs(), Optional.of(ttl));
    }

    Run start() {
        return start;
    }

    List<Change> ranked() {
        return Stream.of(longerTtls(), foldCase(), moreRoom(), otherPolicy(), quorum())
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(Change::saving).reversed())
                .toList();
    }

    private List<Change> longerTtls() {
        Optional<Duration> longest =
                scenario.change().flatMap(ResultChange::maxTtl).or(scenario::ttl);
        return LONGER_TTLS.stream()
                .filter(ttl -> longest.isPresent() && ttl.compareTo(longest.get()) > 0)
                .map(ttl -> {
                    String time = SettingsSnippet.spell(ttl);
                    var fixed = new Scenario(
                            scenario.log(),
                            scenario.costs(),
                            scenario.warmup(),
                            scenario.settings(),
                            scenario.seed(),
                            Optional.of(ttl),
                            Optional.empty());
                    return change(
                            "ttl: " + time,
                            run(fixed, start.size()),
                            "Only if results stay true so long. With max-ttl: " + time + ", Longpole finds out.");
                })
                .toList();
    }

    private List<Change> foldCase() {
        if (scenario.log().provenance().foldedCase()) {
            return List.of();
        }
        QueryLog folded = scenario.log().withCaseFolded();
        return List.of(
                folded.distinctQueries() == scenario.log().distinctQueries()
                        ? change("fold-case: true", start, "No two queries differ only in case.")
                        : change(
                                "fold-case: true",
                                run(vary(scenario, folded, scenario.costs(), scenario.ttl()), start.size()),
                                "Some back ends tell AND from and."));
    }

    private List<Change> moreRoom() {
        var larger =
                new CacheSize(MORE_ROOM * start.size().amount(), start.size().unit());
        Run run = at(larger).filter(Changes::isDefault).findFirst().orElseGet(() -> run(scenario, larger));
        return List.of(
                change("capacity: " + SettingsSnippet.capacityOf(scenario, larger), run, "Four times the size."));
    }

    private List<Change> otherPolicy() {
        return at(start.size())
                .filter(run ->
                        !isDefault(run) && Contenders.obstacle(run.policy()).isEmpty())
                .max(Comparator.comparingDouble(Run::costReduction))
                .map(best -> change(
                        "policy: " + Contenders.canonical(best.policy()),
                        best,
                        "The best other policy that was tried."))
                .stream()
                .toList();
    }

    /** It saves waiting and no fees, and is tried only where the searches waited for all their resources. */
    private List<Change> quorum() {
        CostSource costs = scenario.costs();
        int resources = costs.resources().size();
        boolean waitsForAll = IntStream.range(0, scenario.log().size())
                .mapToObj(costs::tiers)
                .allMatch(tiers -> tiers.size() <= 1
                        && tiers.stream()
                                .allMatch(tier ->
                                        tier.quorum() == tier.resources().size()));
        if (resources < 2 || !waitsForAll || scenario.settings().cost().kind() == CostSettings.Kind.MONEY) {
            return List.of();
        }
        int quorum = Math.min(resources - 1, (int) Math.ceil(QUORUM_SHARE * resources));
        Run run = run(vary(scenario, scenario.log(), costs.withQuorum(quorum), scenario.ttl()), start.size());
        return List.of(change(
                "quorum: " + quorum,
                run,
                "In a route. A miss loses the results of the slowest " + (resources - quorum) + " of " + resources
                        + "."));
    }

    /** Every saving is of the same cost: that of no cache and no change. */
    private Change change(String setting, Run run, String note) {
        double saving = 100 * (1 - run.measures().cost() / sweep.noCache().cost());
        return new Change(setting, saving, saving - start.costReduction(), note);
    }

    private Stream<Run> at(CacheSize size) {
        return Stream.concat(sweep.runs().stream(), sweep.lru().stream())
                .filter(run -> run.size().equals(size));
    }

    private Run run(Scenario varied, CacheSize size) {
        int before = runs++;
        return new Sweep(List.of(CacheSettings.DEFAULT_POLICY), List.of(size))
                .run(varied, threads, done -> progress.accept((before + done) / MOST_RUNS))
                .runs()
                .get(0);
    }

    static boolean isDefault(Run run) {
        return Contenders.canonical(run.policy()).equals(CacheSettings.DEFAULT_POLICY);
    }

    private static Scenario vary(Scenario scenario, QueryLog log, CostSource costs, Optional<Duration> ttl) {
        return new Scenario(
                log,
                costs,
                scenario.warmup(),
                scenario.settings(),
                scenario.seed(),
                ttl,
                scenario.load(),
                scenario.change());
    }
}
