package io.longpole.simulator.report;

import static io.longpole.simulator.report.Figures.count;
import static io.longpole.simulator.report.Figures.millis;
import static io.longpole.simulator.report.Figures.money;
import static io.longpole.simulator.report.Figures.percent;
import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingLong;

import io.longpole.simulator.log.Reuse;
import io.longpole.simulator.sweep.Contenders;
import io.longpole.simulator.sweep.Measures;
import io.longpole.simulator.sweep.ResultChange;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.SweepResult;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What to run: the smallest size that gives nearly all of the best saving, with the best policy at that size. Only a
 * policy without an {@linkplain Contenders#obstacle obstacle} is chosen, and LRU is always a candidate, though one that was asked for wins a tie.
 *
 * @param reasons sentences that follow the headline
 * @param settings YAML for the settings file
 */
public record Recommendation(Run run, String headline, List<String> reasons, String settings) {
    private static final double NEARLY_ALL = 0.95;
    private static final double LITTLE_PERCENT = 5;
    private static final double FEW_REPEATS_PERCENT = 10;
    private static final double NOTABLE_POINTS = 0.5;

    public static Recommendation of(SweepResult result) {
        return of(result, 0);
    }

    /** Recommends no size below this amount. */
    static Recommendation of(SweepResult result, long smallest) {
        List<Run> candidates = Stream.concat(result.runs().stream(), result.lru().stream())
                .filter(run -> run.size().amount() >= smallest)
                .filter(run -> Contenders.obstacle(run.policy()).isEmpty())
                .toList();
        Run best = candidates.stream().max(comparingDouble(Run::costReduction)).orElseThrow();
        Run chosen = candidates.stream()
                .filter(run -> run.costReduction() >= NEARLY_ALL * best.costReduction())
                .min(comparingLong((Run run) -> run.size().amount())
                        .thenComparingDouble(run -> -run.costReduction() - leadOf(run)))
                .orElse(best);

        String saving = percent(chosen.costReduction()) + " of " + costInWords(result.scenario());
        String choice = Contenders.canonical(chosen.policy()) + " with room for " + chosen.size()
                + ttlInWords(result.scenario());
        String headline = best.costReduction() < LITTLE_PERCENT
                ? "A cache would save little here: " + choice + " saves " + saving + "."
                : "Use " + choice + ": it saves " + saving + ".";
        return new Recommendation(
                chosen, headline, reasons(result, chosen, best), SettingsSnippet.of(result.scenario(), chosen));
    }

    /** Another policy has to do notably better than the default one. */
    private static double leadOf(Run run) {
        return Changes.isDefault(run) ? NOTABLE_POINTS : 0;
    }

    private static String ttlInWords(Scenario scenario) {
        String longest = scenario.change()
                .flatMap(ResultChange::maxTtl)
                .map(max -> " to " + SettingsSnippet.spell(max))
                .orElse("");
        return scenario.ttl()
                .map(ttl -> " and a TTL of " + SettingsSnippet.spell(ttl) + longest)
                .orElse("");
    }

    static String costInWords(Scenario scenario) {
        return switch (scenario.settings().cost().kind()) {
            case TIME -> "the time spent waiting for resources";
            case MONEY -> "the fees";
            case BLEND -> "the cost of waiting and fees";
            case PRICED -> "the priced waiting time";
        };
    }

    private static List<String> reasons(SweepResult result, Run chosen, Run best) {
        List<String> reasons = new ArrayList<>(List.of(effect(result.noCache(), chosen.measures())));
        double repeats = new Reuse(result.scenario().log()).repeatRate();
        if (repeats < FEW_REPEATS_PERCENT) {
            reasons.add(
                    "This traffic hardly repeats: only " + percent(repeats) + " of the requests were asked before. "
                            + "Routes make misses cheaper and shorter, with free resources first or with a quorum; see docs/routes.md.");
        }
        if (chosen.gainOverLru() >= NOTABLE_POINTS / 10) {
            reasons.add(String.format(
                    Locale.ROOT, "Plain LRU saves %.1f points less at the same size.", chosen.gainOverLru()));
        }
        if (best.size().amount() > chosen.size().amount()) {
            reasons.add("More room adds little: " + best.size() + " would save " + percent(best.costReduction()) + ".");
        }
        result.runs().stream()
                .filter(run -> run.size().equals(chosen.size()) && !isInfinite(run))
                .filter(run -> run.costReduction() >= chosen.costReduction() + NOTABLE_POINTS
                        && Contenders.obstacle(run.policy()).isPresent())
                .max(comparingDouble(Run::costReduction))
                .ifPresent(rival ->
                        reasons.add(rival.policy() + " saves " + percent(rival.costReduction()) + " at this size, but "
                                + Contenders.obstacle(rival.policy()).orElseThrow() + "."));
        result.runs().stream().filter(Recommendation::isInfinite).findFirst().ifPresent(bound -> {
            boolean roomToGrow = best.costReduction() < NEARLY_ALL * bound.costReduction();
            reasons.add("No cache can save more than " + percent(bound.costReduction())
                    + (result.scenario().ttl().isPresent() ? " with this TTL" : " on this log")
                    + (roomToGrow ? ", so sizes beyond those tried may be worth a look." : "."));
        });
        if (result.scenario().ttl().isEmpty()) {
            reasons.add("Entries never expired in this simulation"
                    + (result.scenario().log().hasTimes() ? "" : ", since the log has no times")
                    + ". Under the default TTL of 1h, a cache may save far less.");
        }
        result.scenario()
                .change()
                .ifPresent(change -> reasons.add("A new call would give "
                        + percent(Objects.requireNonNullElse(chosen.measures().agreement(), 100.0))
                        + " of the served results too. That rests on a model, "
                        + "and not on the log: each result gives way to another after "
                        + SettingsSnippet.spell(change.lifetime()) + " on average."));
        return reasons;
    }

    private static String effect(Measures before, Measures after) {
        String fees =
                before.money() > 0 ? ", and fees from " + money(before.money()) + " to " + money(after.money()) : "";
        return "The mean wait goes from " + millis(before.waitMs().mean()) + " ms to "
                + millis(after.waitMs().mean())
                + " ms, " + (fees.isEmpty() ? "and " : "") + "upstream calls from " + count(before.upstreamCalls())
                + " to "
                + count(after.upstreamCalls()) + fees + ".";
    }

    static boolean isInfinite(Run run) {
        return Contenders.canonical(run.policy()).equals(Contenders.INFINITE);
    }
}
