package io.longpole.manager.shadow;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.longpole.core.policy.Capacity;
import io.longpole.manager.shadow.SavingsCounters.Variant;
import io.vertx.core.buffer.Buffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the whole cache has saved, and what each shadow would have.
 *
 * @param since when counting began; null until a manager has begun
 * @param requests those that the rows count, which leaves out the bypassed
 * @param sampleRate the share of the queries that the shadows see
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record Savings(
        @Nullable String since, long requests, double sampleRate, Row live, List<Row> shadows, Bypassed bypassed) {

    /** The searches that refused the cache or the resources, and what they took. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Bypassed(long requests, long calls, double waitedSeconds, double money) {}

    /** One cache. Rates and the reduction are percentages. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Row(
            String policy,
            String capacity,
            double costReduction,
            double hitRate,
            double fullHitRate,
            double savedSeconds,
            long savedCalls,
            double savedMoney) {}

    /** Adds up those of the shards' notes that were written under the configuration with this label. */
    public static Savings of(List<Buffer> notes, String configLabel, String policy, Capacity capacity) {
        List<SavingsCounters> shardCounters = notes.stream()
                .map(SavingsCounters::decode)
                .flatMap(Optional::stream)
                .filter(counters -> configLabel.equals(counters.configLabel))
                .toList();
        Spending uncached = sum(shardCounters, counters -> counters.uncached);
        Spending bypassed = sum(shardCounters, counters -> counters.bypassed);
        Variant control = Variant.controlOf(policy);
        var shadows = new ArrayList<Row>();
        for (Variant variant : shardCounters.stream()
                .flatMap(counters -> counters.shadows.keySet().stream())
                .distinct()
                .filter(shadow -> !shadow.equals(control))
                .toList()) {
            // Managers whose settings differ may run different shadows. Each is measured on the shards that have it.
            List<SavingsCounters> having = shardCounters.stream()
                    .filter(counters -> counters.shadows.containsKey(variant))
                    .toList();
            shadows.add(row(
                    variant.policy(),
                    new Capacity(Math.round(capacity.amount() * variant.scale()), capacity.unit()),
                    sum(having, counters -> counters.uncached),
                    sum(having, counters -> counters.correctedSpending(variant, control))));
        }
        return new Savings(
                shardCounters.stream()
                        .map(counters -> Instant.ofEpochMilli(counters.sinceMillis))
                        .min(Instant::compareTo)
                        .map(Instant::toString)
                        .orElse(null),
                Math.round(uncached.requests()),
                shardCounters.stream()
                        .mapToDouble(counters -> counters.sampleRate)
                        .min()
                        .orElse(1),
                row(policy, capacity, uncached, sum(shardCounters, counters -> counters.live)),
                shadows,
                new Bypassed(
                        Math.round(bypassed.requests()),
                        Math.round(bypassed.calls()),
                        rounded(bypassed.waitMillis() / 1_000, 1e3),
                        rounded(bypassed.money(), 1e6)));
    }

    private static Spending sum(List<SavingsCounters> shardCounters, Function<SavingsCounters, Spending> part) {
        return shardCounters.stream().map(part).reduce(Spending.NONE, (total, more) -> total.plus(more, 1));
    }

    private static Row row(String policy, Capacity capacity, Spending uncached, Spending spent) {
        Spending saved = uncached.plus(spent, -1);
        return new Row(
                policy,
                capacity.toString(),
                percent(saved.cost(), uncached.cost()),
                percent(saved.calls(), uncached.calls()),
                percent(saved.requests(), uncached.requests()),
                rounded(saved.waitMillis() / 1_000, 1e3),
                Math.max(0, Math.round(saved.calls())),
                rounded(saved.money(), 1e6));
    }

    private static double percent(double part, double whole) {
        return whole == 0 ? 0 : rounded(Math.min(100, 100 * part / whole), 1e3);
    }

    /** A small sample's misses can scale up to more than everything, but a cache never saves less than nothing. */
    private static double rounded(double value, double precision) {
        return (double) Math.round(Math.max(0, value) * precision) / precision;
    }
}
