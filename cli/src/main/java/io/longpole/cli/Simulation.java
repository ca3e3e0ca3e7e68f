package io.longpole.cli;

import static io.longpole.cli.output.TextTable.count;

import com.fasterxml.jackson.annotation.JsonValue;
import io.longpole.cli.output.Format;
import io.longpole.cli.output.TextTable;
import io.longpole.simulator.report.Advice;
import io.longpole.simulator.report.Figures;
import io.longpole.simulator.report.Recommendation;
import io.longpole.simulator.sweep.Measures;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.SweepResult;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The result of {@code simulate}, for the policies that the user named. */
record Simulation(SweepResult sweep, List<String> policies, boolean timing, Optional<Advice> advice)
        implements Format.Result {
    record Json(int requests, int warmup, List<String> resources, NoCache noCache, List<Row> results) {}

    record NoCache(Measures.Wait waitMs, long upstreamCalls, double money, Measures.@Nullable UnderLoad underLoad) {}

    record Row(
            String policy,
            long size,
            String sizeUnit,
            double hitRate,
            double fullHitRate,
            double costReduction,
            double gainOverLru,
            Measures.Wait waitMs,
            long upstreamCalls,
            double money,
            Measures.@Nullable UnderLoad underLoad,
            @Nullable Double agreement,
            @Nullable Long requestsPerSecond) {}

    @JsonValue
    Json toJson() {
        Scenario scenario = sweep.scenario();
        Measures none = sweep.noCache();
        return new Json(
                scenario.measuredRequests(),
                scenario.warmup(),
                scenario.costs().resources(),
                new NoCache(none.waitMs(), none.upstreamCalls(), none.money(), none.underLoad()),
                toRows());
    }

    @Override
    public List<Row> toRows() {
        return runs().stream().map(this::rowOf).toList();
    }

    @Override
    public String toTable() {
        Figures figures = Figures.of(sweep, runs());
        var table = new TextTable(figures.headings().toArray(String[]::new));
        figures.rows().forEach(cells -> table.row(cells.toArray(String[]::new)));
        Scenario scenario = sweep.scenario();
        String measured = "Measured " + count(scenario.measuredRequests()) + " requests after a warm-up of "
                + count(scenario.warmup()) + "; sizes are in "
                + runs().get(0).size().unit() + ".\n";
        String expiry = scenario.ttl().isEmpty() && scenario.log().hasTimes()
                ? "These rows ignore expiry, so they show more than a cache with a TTL saves; --ttl adds it.\n"
                : "";
        String model = scenario.change().isPresent() ? "How results change is a model, and not from the log.\n" : "";
        return table + "\n" + measured + expiry + model + (timing ? "\n" + speeds() : "")
                + advice.map(Simulation::inWords).orElse("");
    }

    private static String inWords(Advice advice) {
        Recommendation recommendation = advice.recommendation();
        var changes = new TextTable("What would help most", "Saved", "Points", "");
        advice.changes()
                .forEach(change ->
                        changes.row(change.setting(), change.shownSaving(), change.shownPoints(), change.note()));
        return "\n" + recommendation.headline() + "\n"
                + String.join("\n", recommendation.reasons()).indent(2) + "\n"
                + recommendation.settings().indent(2) + "\n" + changes + advice.startInWords() + "\n";
    }

    private List<Run> runs() {
        return sweep.runs().stream()
                .filter(run -> policies.contains(run.policy()))
                .toList();
    }

    private Row rowOf(Run run) {
        Measures measures = run.measures();
        return new Row(
                run.policy(),
                run.size().amount(),
                run.size().unit().toString(),
                measures.hitRate(),
                measures.fullHitRate(),
                run.costReduction(),
                run.gainOverLru(),
                measures.waitMs(),
                measures.upstreamCalls(),
                measures.money(),
                measures.underLoad(),
                measures.agreement(),
                timing ? speedOf(run) : null);
    }

    private TextTable speeds() {
        var table = new TextTable("Policy", "Size", "Requests a second");
        runs().forEach(run -> table.row(run.policy(), run.size().label(), count(speedOf(run))));
        return table;
    }

    private long speedOf(Run run) {
        return Math.round(
                sweep.scenario().log().size() * 1e9 / Math.max(1, run.took().toNanos()));
    }
}
