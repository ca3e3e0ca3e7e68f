package io.longpole.simulator.report;

import com.fasterxml.jackson.databind.node.TextNode;
import io.longpole.core.policy.Capacity;
import io.longpole.simulator.cost.Objective;
import io.longpole.simulator.sweep.Contenders;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.math.BigDecimal;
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
        Capacity capacity = run.size().capacity(scenario.costs().resources().size());
        List<String> lines = new ArrayList<>();
        lines.add("policy: " + Contenders.canonical(run.policy()));
        lines.add("capacity: "
                + (capacity.unit() == Capacity.Unit.BYTES ? run.size().label() : capacity));
        scenario.ttl().ifPresent(ttl -> lines.add("ttl: " + spell(ttl)));
        if (scenario.log().provenance().foldedCase()) {
            lines.add("fold-case: true");
        }
        lines.addAll(costLines(scenario.objective()));
        return "longpole:\n  cache:\n" + String.join("\n", lines).indent(4);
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

    private static List<String> costLines(Objective objective) {
        if (objective instanceof Objective.Blend blend) {
            String rate = BigDecimal.valueOf(blend.moneyPerSecond())
                    .stripTrailingZeros()
                    .toPlainString();
            return List.of("cost:", "  kind: blend", "  money-per-second: " + rate);
        }
        if (objective instanceof Objective.Priced priced) {
            // A JSON string is a YAML string too, whatever the path holds.
            return List.of("cost:", "  kind: priced", "  prices: " + TextNode.valueOf(priced.file()));
        }
        return objective instanceof Objective.Money ? List.of("cost:", "  kind: money") : List.of();
    }
}
