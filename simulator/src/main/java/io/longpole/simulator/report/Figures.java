package io.longpole.simulator.report;

import io.longpole.simulator.sweep.Measures;
import io.longpole.simulator.sweep.SweepResult;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A sweep's figures as text, the same for the terminal and the page. The first row is that of no cache. */
public record Figures(List<String> headings, List<List<String>> rows) {
    public static Figures of(SweepResult result, List<Run> runs) {
        Measures noCache = result.noCache();
        boolean fees = noCache.money() > 0;
        var headings = new ArrayList<>(List.of(
                "Policy", "Size", "Saved", "vs LRU", "Hits", "Full hits", "Mean ms", "p50", "p95", "p99", "Calls"));
        if (fees) {
            headings.add("Fees");
        }
        if (noCache.underLoad() != null) {
            headings.addAll(List.of("Loaded ms", "Busy"));
        }
        if (noCache.agreement() != null) {
            headings.add("Agreement");
        }
        Stream<List<String>> rows = runs.stream()
                .map(run -> row(
                        List.of(
                                run.policy(),
                                run.size().label(),
                                percent(run.costReduction()),
                                signed(run.gainOverLru())),
                        run.measures(),
                        fees));
        List<String> first = row(List.of("no cache", "", "", ""), noCache, fees);
        return new Figures(headings, Stream.concat(Stream.of(first), rows).toList());
    }

    static String percent(double value) {
        return String.format(Locale.ROOT, "%,.1f%%", value);
    }

    static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** Whole milliseconds, but for a short time. */
    static String millis(double value) {
        return value > 0 && value < 10 ? String.format(Locale.ROOT, "%.1f", value) : count(Math.round(value));
    }

    static String money(double value) {
        return String.format(Locale.ROOT, value > 0 && value < 1 ? "%.4f" : "%,.2f", value);
    }

    static String signed(double points) {
        return Math.abs(points) < 0.05 ? "0.0" : String.format(Locale.ROOT, "%+.1f", points);
    }

    private static List<String> row(List<String> start, Measures measures, boolean fees) {
        var cells = new ArrayList<>(start);
        Measures.Wait wait = measures.waitMs();
        cells.addAll(List.of(percent(measures.hitRate()), percent(measures.fullHitRate())));
        Stream.of(wait.mean(), wait.p50(), wait.p95(), wait.p99())
                .map(Figures::millis)
                .forEach(cells::add);
        cells.add(count(measures.upstreamCalls()));
        if (fees) {
            cells.add(money(measures.money()));
        }
        Measures.UnderLoad load = measures.underLoad();
        if (load != null) {
            // An overloaded queue has no mean; the simulated one only measures the length of the log.
            cells.add(load.utilization() < 100 ? millis(load.responseMs()) : "-");
            cells.add(percent(load.utilization()));
        }
        Double agreement = measures.agreement();
        if (agreement != null) {
            cells.add(percent(agreement));
        }
        return cells;
    }
}
