package io.longpole.simulator.report;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.longpole.simulator.sweep.CacheSize;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The geometry of saving against size, for the SVG in report.html. Drawing it here keeps scripts out of the page, so
 * that it survives mail clients, previews and printers.
 *
 * @param bounds the line of the {@code infinite} bound, if it was run
 */
record Chart(List<Tick> sizeTicks, List<Tick> savingTicks, List<Series> series, List<Tick> bounds, Point chosen) {
    // The plot's edges within the template's viewBox.
    private static final int LEFT = 76;
    private static final int RIGHT = 812;
    private static final int TOP = 24;
    private static final int BOTTOM = 356;

    private static final int COLOURS = 8;
    private static final int DASHES = 3;
    private static final int LABEL_WIDTH = 56;

    record Tick(long at, String label) {}

    record Point(long x, long y, String label) {}

    record Series(String policy, int colour, int dash, String line, List<Point> points) {}

    /** Sizes lie on a logarithmic axis. Savings start at the round figure below the lowest, to keep policies apart. */
    private record Axes(double smallest, double largest, int lowest, int highest) {
        long x(CacheSize size) {
            double share =
                    smallest == largest ? 0.5 : Math.log(size.amount() / smallest) / Math.log(largest / smallest);
            return Math.round(LEFT + share * (RIGHT - LEFT));
        }

        long y(double saving) {
            return Math.round(BOTTOM - (saving - lowest) / (highest - lowest) * (BOTTOM - TOP));
        }

        Point point(Run run) {
            String label = run.policy() + ", " + run.size() + ": " + Figures.percent(run.costReduction());
            return new Point(x(run.size()), y(run.costReduction()), label);
        }
    }

    static Chart of(List<Run> runs, Run chosen) {
        List<CacheSize> sizes = runs.stream()
                .map(Run::size)
                .distinct()
                .sorted(comparingLong(CacheSize::amount))
                .toList();
        var savings = runs.stream().mapToDouble(Run::costReduction).summaryStatistics();
        double range = savings.getMax() - savings.getMin();
        int step = range > 35 ? 10 : range > 12 ? 5 : range > 5 ? 2 : 1;
        int lowest = step * (int) Math.floor(savings.getMin() / step);
        int highest = Math.max(lowest + step, step * (int) Math.ceil(savings.getMax() / step));
        var axes = new Axes(
                (double) sizes.get(0).amount(),
                (double) sizes.get(sizes.size() - 1).amount(),
                lowest,
                highest);

        List<Tick> savingTicks = IntStream.iterate(lowest, saving -> saving <= highest, saving -> saving + step)
                .mapToObj(saving -> new Tick(axes.y(saving), saving + "%"))
                .toList();
        List<Tick> bounds = runs.stream()
                .filter(Recommendation::isInfinite)
                .limit(1)
                .map(bound -> new Tick(axes.y(bound.costReduction()), Figures.percent(bound.costReduction())))
                .toList();
        return new Chart(sizeTicks(sizes, axes), savingTicks, series(runs, axes), bounds, axes.point(chosen));
    }

    private static List<Tick> sizeTicks(List<CacheSize> sizes, Axes axes) {
        List<Tick> ticks = new ArrayList<>();
        for (CacheSize size : sizes) {
            if (ticks.isEmpty() || axes.x(size) - ticks.get(ticks.size() - 1).at() >= LABEL_WIDTH) {
                ticks.add(new Tick(axes.x(size), size.label()));
            }
        }
        return ticks;
    }

    private static List<Series> series(List<Run> runs, Axes axes) {
        Map<String, List<Run>> byPolicy = runs.stream()
                .filter(run -> !Recommendation.isInfinite(run))
                .collect(groupingBy(Run::policy, LinkedHashMap::new, toList()));
        List<Series> series = new ArrayList<>();
        byPolicy.forEach((policy, own) -> {
            List<Point> points = own.stream()
                    .map(axes::point)
                    .sorted(comparingLong(Point::x))
                    .toList();
            String line =
                    points.stream().map(point -> point.x() + "," + point.y()).collect(joining(" "));
            series.add(new Series(policy, series.size() % COLOURS, series.size() / COLOURS % DASHES, line, points));
        });
        return series;
    }
}
