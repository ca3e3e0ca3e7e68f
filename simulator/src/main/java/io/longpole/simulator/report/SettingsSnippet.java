package io.longpole.simulator.report;

import com.fasterxml.jackson.databind.node.TextNode;
import io.longpole.core.policy.Capacity;
import io.longpole.input.settings.CostSettings;
import io.longpole.input.settings.PolicySettings;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.sweep.CacheSize;
import io.longpole.simulator.sweep.Contenders;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The settings that make a live cache behave like a run. */
final class SettingsSnippet {
    private static final List<Map.Entry<ChronoUnit, String>> UNITS = List.of(
            Map.entry(ChronoUnit.DAYS, "d"),
            Map.entry(ChronoUnit.HOURS, "h"),
            Map.entry(ChronoUnit.MINUTES, "m"),
            Map.entry(ChronoUnit.SECONDS, "s"));

    private SettingsSnippet() {}

    static String of(Scenario scenario, Run run) {
        List<String> lines = new ArrayList<>();
        lines.add("policy: " + Contenders.canonical(run.policy()));
        lines.add("capacity: " + capacityOf(scenario, run.size()));
        lines.add("ttl: "
                + scenario.ttl()
                        .map(SettingsSnippet::spell)
                        .orElse("3650d # Nothing expired in the simulation. A shorter TTL saves less."));
        scenario.change()
                .ifPresent(change -> change.maxTtl().ifPresent(maxTtl -> {
                    lines.add("max-ttl: " + spell(maxTtl));
                    lines.add("min-agreement: " + plain(change.minAgreement()));
                }));
        if (scenario.log().provenance().foldedCase()) {
            lines.add("fold-case: true");
        }
        lines.addAll(costLines(scenario.settings().cost()));
        lines.addAll(tuningLines(scenario.settings()));
        return "longpole:\n  cache:\n" + String.join("\n", lines).indent(4) + routeLines(scenario.costs());
    }

    static String capacityOf(Scenario scenario, CacheSize size) {
        Capacity capacity = size.capacity(scenario.costs().resources().size());
        return capacity.unit() == Capacity.Unit.BYTES ? size.label() : capacity.toString();
    }

    /** The resources of a simulation may have made-up names, so its route cannot be written out. */
    private static String routeLines(CostSource costs) {
        return costs.tiers(0).stream()
                .filter(tier -> tier.quorum() < tier.resources().size())
                .findFirst()
                .map(tier -> "  # The searches followed a route with a quorum of " + tier.quorum() + ".\n")
                .orElse("");
    }

    static String spell(Duration duration) {
        for (Map.Entry<ChronoUnit, String> unit : UNITS) {
            long unitMillis = unit.getKey().getDuration().toMillis();
            if (duration.toMillis() % unitMillis == 0) {
                return duration.toMillis() / unitMillis + unit.getValue();
            }
        }
        return duration.toMillis() + "ms";
    }

    private static List<String> costLines(CostSettings cost) {
        return switch (cost.kind()) {
            case TIME -> List.of();
            case MONEY -> List.of("cost:", "  kind: money");
            case BLEND -> List.of("cost:", "  kind: blend", "  money-per-second: " + plain(cost.moneyPerSecond()));
            case PRICED ->
                List.of(
                        "cost:",
                        "  kind: priced",
                        "  prices: " + quote(cost.prices().orElseThrow()));
        };
    }

    private static List<String> tuningLines(PolicySettings settings) {
        List<String> lines = new ArrayList<>();
        settings.k().ifPresent(k -> lines.add("k: " + plain(k)));
        settings.promotionThreshold().ifPresent(cost -> lines.add("promotion-threshold: " + plain(cost)));
        settings.listLength().ifPresent(ranks -> lines.add("list-length: " + ranks));
        settings.listHistory().ifPresent(lists -> lines.add("list-history: " + lists));
        settings.unpopularShare().ifPresent(share -> lines.add("unpopular-share: " + plain(share)));
        if (!settings.popularLists().isEmpty()) {
            lines.add("popular-lists:");
            settings.popularLists()
                    .forEach((source, files) -> lines.add("  " + source + ": "
                            + files.stream().map(SettingsSnippet::quote).toList()));
        }
        return lines;
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    /** A JSON string is a YAML string too, whatever the path holds. */
    private static String quote(Path file) {
        return TextNode.valueOf(file.toAbsolutePath().normalize().toString()).toString();
    }
}
