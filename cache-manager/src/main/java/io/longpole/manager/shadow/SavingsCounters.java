package io.longpole.manager.shadow;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What one shard's requests spent: with no cache, in the live one, and in each shadow. It belongs to one thread. */
public final class SavingsCounters {
    /** The name under which a shard's counters are left in the store, so that any manager can add them all up. */
    public static final String NOTE = "ledger";

    /** A shadow: a policy, at a multiple of the live capacity. */
    record Variant(String policy, double scale) {
        static Variant controlOf(String livePolicy) {
            return new Variant(livePolicy, 1);
        }
    }

    /** Tells the counters of the current configuration from those that a slower manager has yet to replace. */
    final String configLabel;

    /** Names what a unit of cost is, which a restart with other settings may change. */
    private final String costUnit;

    final long sinceMillis;
    final double sampleRate;
    final Map<Variant, Spending> shadows = new LinkedHashMap<>();
    Spending uncached = Spending.NONE;
    Spending live = Spending.NONE;
    /** The searches that refused the cache or the resources. Here all of them count as requests. */
    Spending bypassed = Spending.NONE;

    SavingsCounters(
            String configLabel, String costUnit, long sinceMillis, double sampleRate, Collection<Variant> variants) {
        this.configLabel = configLabel;
        this.costUnit = costUnit;
        this.sinceMillis = sinceMillis;
        this.sampleRate = sampleRate;
        variants.forEach(variant -> shadows.put(variant, Spending.NONE));
    }

    /** The count that an earlier eviction loop left, if it counted the same things; or else this one. */
    public SavingsCounters orResumed(Optional<Buffer> note) {
        return note.flatMap(SavingsCounters::decode)
                .filter(earlier -> configLabel.equals(earlier.configLabel)
                        && costUnit.equals(earlier.costUnit)
                        && countsTheShadowsOf(earlier))
                .map(this::after)
                .orElse(this);
    }

    /** An earlier release ran no control, which is the last shadow. */
    private boolean countsTheShadowsOf(SavingsCounters earlier) {
        return shadows.keySet().equals(earlier.shadows.keySet())
                || (!shadows.isEmpty()
                        && Set.copyOf(List.copyOf(shadows.keySet()).subList(0, shadows.size() - 1))
                                .equals(earlier.shadows.keySet()));
    }

    private SavingsCounters after(SavingsCounters earlier) {
        var resumed = new SavingsCounters(configLabel, costUnit, earlier.sinceMillis, sampleRate, List.of());
        resumed.addLive(earlier.uncached, earlier.live);
        resumed.bypassed = earlier.bypassed;
        shadows.keySet()
                .forEach(variant -> resumed.shadows.put(variant, earlier.shadows.getOrDefault(variant, earlier.live)));
        return resumed;
    }

    void addLive(Spending withNoCache, Spending really) {
        uncached = uncached.plus(withNoCache, 1);
        live = live.plus(really, 1);
    }

    void addBypassed(Spending search, int times) {
        bypassed = bypassed.plus(
                new Spending(1, search.calls(), search.waitMillis(), search.money(), search.cost()), times);
    }

    /** What a shadow spent, less what the control spent more than the live cache. */
    Spending correctedSpending(Variant variant, Variant control) {
        return live.plus(shadows.getOrDefault(variant, Spending.NONE).plus(shadows.getOrDefault(control, live), -1), 1);
    }

    void addSampled(Variant variant, Spending spending) {
        shadows.put(variant, shadows.getOrDefault(variant, Spending.NONE).plus(spending, 1 / sampleRate));
    }

    public Buffer encode() {
        var rows = new JsonArray();
        shadows.forEach(
                (variant, spending) -> rows.add(JsonArray.of(variant.policy(), variant.scale(), spending.toJson())));
        return JsonObject.of(
                        "choice",
                        configLabel,
                        "unit",
                        costUnit,
                        "since",
                        sinceMillis,
                        "sample",
                        sampleRate,
                        "uncached",
                        uncached.toJson(),
                        "live",
                        live.toJson(),
                        "shadows",
                        rows)
                .put("bypassed", bypassed.toJson())
                .toBuffer();
    }

    /** Empty if the note is damaged. Its manager will soon write another. */
    static Optional<SavingsCounters> decode(Buffer note) {
        try {
            var json = new JsonObject(note);
            var counters = new SavingsCounters(
                    json.getString("choice"),
                    json.getString("unit", ""),
                    json.getLong("since"),
                    json.getDouble("sample"),
                    List.of());
            counters.addLive(
                    Spending.fromJson(json.getJsonArray("uncached")), Spending.fromJson(json.getJsonArray("live")));
            counters.bypassed = Spending.fromJson(json.getJsonArray("bypassed", Spending.NONE.toJson()));
            JsonArray rows = json.getJsonArray("shadows");
            for (int i = 0; i < rows.size(); i++) {
                JsonArray row = rows.getJsonArray(i);
                counters.shadows.put(
                        new Variant(row.getString(0), row.getDouble(1)), Spending.fromJson(row.getJsonArray(2)));
            }
            return Optional.of(counters);
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }
}
