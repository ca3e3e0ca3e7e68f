package io.longpole.simulator.report;

import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.Freshness;
import io.longpole.simulator.sweep.CacheSize;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.Sweep;
import io.longpole.simulator.sweep.SweepResult;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/**
 * What a cache would save on a log, and what would make it save more. Entries expire in every run, as they will in a live cache.
 *
 * @param sweep the runs from which the recommendation is chosen
 * @param start the run with which each change is compared: the default policy, at the default or the recommended size
 * @param changes the most helpful first
 */
public record Advice(SweepResult sweep, Recommendation recommendation, Run start, List<Change> changes) {
    private static final List<CacheSize> USUAL_SIZES = Stream.of("1MB", "4MB", "16MB", "64MB", "256MB", "1GB")
            .map(CacheSize::parse)
            .toList();

    private static final CacheSize DEFAULT_SIZE =
            new CacheSize(CacheSettings.DEFAULT_CAPACITY.amount(), CacheSize.Unit.BYTES);

    /**
     * One change to the settings.
     *
     * @param saving the percentage of the cost that is saved with it
     * @param points by how much that exceeds the saving without it
     * @param note what it takes or risks
     */
    public record Change(String setting, double saving, double points, String note) {
        public String shownSaving() {
            return Figures.percent(saving);
        }

        public String shownPoints() {
            return Figures.signed(points);
        }
    }

    /** The scenario with the default TTL, if it has none and its log has times. */
    public static Scenario expiring(Scenario scenario) {
        return scenario.ttl().isPresent() || !scenario.log().hasTimes()
                ? scenario
                : Changes.withTtl(scenario, Freshness.DEFAULT.ttl());
    }

    /** Runs the policies at sizes around the default one, and recommends no less than that. */
    public static Advice ofUsualSizes(Scenario scenario, List<String> policies, int threads, DoubleConsumer progress) {
        SweepResult sweep =
                new Sweep(policies, USUAL_SIZES).run(expiring(scenario), threads, done -> progress.accept(0.8 * done));
        return of(
                sweep,
                Recommendation.of(sweep, DEFAULT_SIZE.amount()),
                DEFAULT_SIZE,
                threads,
                done -> progress.accept(0.8 + 0.2 * done));
    }

    /** Goes on from a sweep of an {@linkplain #expiring expiring} scenario. */
    public static Advice of(SweepResult sweep, int threads, DoubleConsumer progress) {
        Recommendation recommendation = Recommendation.of(sweep);
        return of(sweep, recommendation, recommendation.run().size(), threads, progress);
    }

    private static Advice of(
            SweepResult sweep, Recommendation recommendation, CacheSize size, int threads, DoubleConsumer progress) {
        var changes = new Changes(sweep, size, threads, progress);
        return new Advice(sweep, recommendation, changes.start(), changes.ranked());
    }

    /** What the changes are compared with, as a sentence. */
    public String startInWords() {
        return "Each change is made alone, from %s with room for %s%s, which saves %s."
                .formatted(
                        start.policy(),
                        start.size(),
                        sweep.scenario()
                                .ttl()
                                .map(ttl -> " and a TTL of " + SettingsSnippet.spell(ttl))
                                .orElse(""),
                        Figures.percent(start.costReduction()));
    }
}
