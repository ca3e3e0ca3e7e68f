package io.longpole.simulator.report;

import static io.longpole.simulator.report.Figures.count;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparingLong;

import com.github.mustachejava.DefaultMustacheFactory;
import io.longpole.simulator.log.Provenance;
import io.longpole.simulator.sweep.Contenders;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.SweepResult;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One HTML page about a sweep. It has no scripts, loads nothing, and holds no query's text. */
public final class Report {
    private Report() {}

    /** What the template shows; it escapes all but the style sheet. */
    record Page(
            String style,
            String log,
            String cost,
            String sizeUnit,
            Recommendation advice,
            @Nullable Ranking ranking,
            Chart chart,
            List<String> headings,
            List<TableRow> rows,
            boolean loaded,
            List<Fact> facts) {}

    record Ranking(String start, List<RankedChange> changes) {}

    record RankedChange(String setting, String saving, String points, String note) {}

    record TableRow(List<String> cells, boolean chosen, boolean startsGroup) {}

    record Fact(String name, String value) {}

    /**
     * Renders the page. It shows the {@code infinite} bound if the sweep ran it.
     *
     * @param costOrigin where the costs came from, in words
     */
    public static String html(SweepResult result, String costOrigin) {
        return html(result, Recommendation.of(result), null, costOrigin);
    }

    /** The same, and it ranks the changes that would help. */
    public static String html(Advice advice, String costOrigin) {
        List<RankedChange> changes = advice.changes().stream()
                .map(change ->
                        new RankedChange(change.setting(), change.shownSaving(), change.shownPoints(), change.note()))
                .toList();
        return html(advice.sweep(), advice.recommendation(), new Ranking(advice.startInWords(), changes), costOrigin);
    }

    private static String html(
            SweepResult result, Recommendation advice, @Nullable Ranking ranking, String costOrigin) {
        Scenario scenario = result.scenario();
        List<Run> runs = Stream.concat(
                        result.lru().stream(),
                        result.runs().stream()
                                .filter(run ->
                                        !Contenders.canonical(run.policy()).equals(Contenders.LRU)))
                .toList();
        List<Run> listed = runs.stream()
                .sorted(comparingLong((Run run) -> run.size().amount())
                        .thenComparingDouble(run -> -run.costReduction()))
                .filter(run -> !Recommendation.isInfinite(run))
                .toList();
        Figures figures = Figures.of(result, listed);
        var page = new Page(
                styleSheet(),
                scenario.log().provenance().name().replaceFirst("^.*[/\\\\]", ""),
                Recommendation.costInWords(scenario),
                advice.run().size().unit().toString(),
                advice,
                ranking,
                Chart.of(runs, advice.run()),
                figures.headings(),
                rows(figures, listed, advice.run()),
                scenario.load().isPresent(),
                facts(scenario, costOrigin));
        return new DefaultMustacheFactory()
                .compile(new StringReader(resource("report.html")), "report")
                .execute(new StringWriter(), page)
                .toString();
    }

    /** The exact text of the page's one {@code style} element, so that a Content-Security-Policy can name its hash. */
    public static String styleSheet() {
        return resource("report.css");
    }

    private static List<TableRow> rows(Figures figures, List<Run> runs, Run chosen) {
        Stream<TableRow> rest = IntStream.range(0, runs.size())
                .mapToObj(i -> new TableRow(
                        figures.rows().get(i + 1),
                        runs.get(i).equals(chosen),
                        i == 0 || !runs.get(i).size().equals(runs.get(i - 1).size())));
        return Stream.concat(Stream.of(new TableRow(figures.rows().get(0), false, true)), rest)
                .toList();
    }

    private static List<Fact> facts(Scenario scenario, String costOrigin) {
        Provenance source = scenario.log().provenance();
        String skipped = source.skippedRows() == 0 ? "" : "; " + count(source.skippedRows()) + " rows were skipped";
        List<Fact> facts = new ArrayList<>(List.of(
                new Fact(
                        "Log",
                        count(scenario.log().size()) + " requests for "
                                + count(scenario.log().distinctQueries()) + " distinct queries" + skipped),
                new Fact(
                        "Measured",
                        scenario.warmup() == 0
                                ? "every request, from an empty cache"
                                : count(scenario.measuredRequests()) + " requests, after a warm-up of "
                                        + count(scenario.warmup())),
                new Fact("Costs", costOrigin),
                new Fact("Resources", String.join(", ", scenario.costs().resources())),
                new Fact("TTL", scenario.ttl().map(SettingsSnippet::spell).orElse("none"))));
        scenario.load()
                .ifPresent(load -> facts.add(new Fact(
                        "Load",
                        load.arrivalsPerSecond() + " requests a second on " + load.processors() + " processors")));
        source.warnings().forEach(warning -> facts.add(new Fact("Warning", warning)));
        return facts;
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
