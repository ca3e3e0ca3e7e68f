package io.longpole.manager.shadow;

import io.longpole.core.cost.CostModel;
import io.longpole.core.policy.Aging;
import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policy;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.input.settings.Settings;
import io.longpole.manager.index.ShardIndex;
import io.longpole.manager.shadow.SavingsCounters.Variant;
import io.longpole.manager.training.PolicyFactory;
import io.longpole.store.Event;
import io.longpole.store.Snapshot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/**
 * The shadows of one shard, and the count of what the live cache saves beside them. It belongs to one thread.
 *
 * <p>A large cache is shadowed on a sample: a share of the queries, picked by their hash, in the same share of the
 * capacity (Waldspurger et al., "Cache Modeling and Optimization using Miniature Simulations", 2017). Whether a few hot
 * queries fall into the sample would swing its hit rate by tens of points. But hot queries hardly ever miss, so the
 * <em>misses</em> of a sample scale up well. They alone are taken from it, and set against the exact total of all
 * requests. A small cache is not sampled at all.
 *
 * <p>One shadow is a control, with the live policy and size. It differs from the live cache only by what shadows get wrong:
 * the luck of the sample, and calls that overlap. {@link Savings} takes that difference out of all the others.
 */
public final class Shadows {
    private static final Logger LOG = Logger.getLogger(Shadows.class);

    /** The sample leaves the live-sized shadows room for about this many queries. */
    private static final int SAMPLED_QUERIES = 5_000;

    /** But for no more entries than this, or with many resources the shadows would outgrow the live index. */
    private static final int SAMPLED_ENTRIES = 50_000;

    private static final int USUAL_ENTRY_BYTES = 1_700;

    private final MissCostEstimator estimator;
    private final HitLatencies latencies;
    private final PolicyFactory policies;
    private final double sampleRate;
    private final Map<Variant, Shadow> shadows = new LinkedHashMap<>();

    /**
     * Starts the shadows with the live cache's content.
     *
     * @param capacity the shard's share
     * @param maker makes a new policy of a name and capacity
     */
    public Shadows(
            Settings settings,
            PolicyFactory policies,
            String livePolicy,
            Capacity capacity,
            Snapshot content,
            BiFunction<String, Capacity, Policy> maker) {
        this.estimator = new MissCostEstimator(settings, policies.costs());
        this.latencies = new HitLatencies(settings.resourceNames());
        this.policies = policies;
        double entryBytes = content.queries().stream()
                .flatMap(row -> row.entries().stream())
                .mapToInt(EntryHeader::bytes)
                .average()
                .orElse(USUAL_ENTRY_BYTES);
        double entries = capacity.amount() / (capacity.unit() == Capacity.Unit.BYTES ? entryBytes : 1);
        this.sampleRate =
                Math.min(1, Math.min(SAMPLED_QUERIES * settings.resources().size(), SAMPLED_ENTRIES) / entries);
        List<Snapshot.Row> sample = content.queries().stream()
                .filter(row -> isSampled(row.query()))
                .map(this::whileServed)
                .toList();
        for (Variant variant : variants(livePolicy, settings.cache().shadows())) {
            var size = new Capacity(Math.round(capacity.amount() * variant.scale() * sampleRate), capacity.unit());
            Snapshot start =
                    variant.policy().equals(livePolicy) ? new Snapshot(content.aging(), sample) : unaged(sample);
            try {
                var index = ShardIndex.ofShadow(maker.apply(variant.policy(), size), settings.resourceNames(), start);
                shadows.put(variant, new Shadow(index, estimator));
            } catch (RuntimeException e) {
                warnOfLoss(variant, e);
            }
        }
    }

    private static List<Variant> variants(String livePolicy, List<String> others) {
        var variants = new ArrayList<Variant>();
        others.stream().filter(name -> !name.equals(livePolicy)).forEach(name -> variants.add(new Variant(name, 1)));
        if (!others.isEmpty()) {
            variants.addAll(
                    List.of(new Variant(livePolicy, 0.5), new Variant(livePolicy, 2), Variant.controlOf(livePolicy)));
        }
        return variants;
    }

    private Snapshot.Row whileServed(Snapshot.Row row) {
        return new Snapshot.Row(
                row.query(),
                row.frequency(),
                row.lastRequestMillis(),
                row.asked(),
                row.aging(),
                row.entries().stream().map(estimator::whileServed).toList());
    }

    /** The live policy's aging means nothing to another. */
    private static Snapshot unaged(List<Snapshot.Row> rows) {
        return new Snapshot(
                Aging.NONE,
                rows.stream()
                        .map(row -> new Snapshot.Row(
                                row.query(),
                                row.frequency(),
                                row.lastRequestMillis(),
                                row.asked(),
                                Aging.NONE,
                                row.entries()))
                        .toList());
    }

    /** An empty count for these shadows. */
    public SavingsCounters newCounters(String configLabel, long nowMillis) {
        CostModel costs = policies.costs();
        return new SavingsCounters(
                configLabel, costs.timeWeight() + " " + costs.moneyWeight(), nowMillis, sampleRate, shadows.keySet());
    }

    /** Counts the events, and returns the live cache's part. A shadow that fails is dropped, and harms nothing else. */
    public Traffic observe(List<Event> events, SavingsCounters counters) {
        Spending uncached = Spending.NONE;
        Spending live = Spending.NONE;
        var sample = new ArrayList<Consumer<Shadow>>();
        for (Event event : events) {
            if (event instanceof Event.Requested reported && reported.hasCosts()) {
                var request = new PricedRequest(latencies.estimate(reported), estimator);
                uncached = uncached.plus(request.uncached(), reported.times());
                live = live.plus(request.spent(), reported.times());
                if (isSampled(reported.query())) {
                    List<RequestPart> parts = RequestPart.of(reported);
                    sample.add(shadow -> shadow.request(request, parts));
                }
            } else if (event instanceof Event.StoredLate late) {
                latencies.observe(late);
                if (late.isRenewal()) {
                    live = live.plus(estimator.renewal(late.entry()), 1);
                }
                if (isSampled(late.query())) {
                    sample.add(shadow -> shadow.lateEntry(late));
                }
            } else if (event instanceof Event.RenewalFailed call) {
                live = live.plus(estimator.renewal(call), 1);
                if (isSampled(call.query())) {
                    sample.add(shadow -> shadow.failedRenewal(call));
                }
            } else if (event instanceof Event.Bypassed bypassed
                    && bypassed.search().hasCosts()) {
                counters.addBypassed(
                        new PricedRequest(latencies.estimate(bypassed.search()), estimator).spent(),
                        bypassed.search().times());
            } else if (event instanceof Event.Purged purge) {
                sample.add(shadow -> shadow.index().purge(purge));
            }
        }
        counters.addLive(uncached, live);
        new LinkedHashMap<>(shadows).forEach((variant, shadow) -> {
            try {
                policies.update(shadow.index().policy());
                sample.forEach(replay -> replay.accept(shadow));
                counters.addSampled(variant, shadow.takeSpending());
            } catch (RuntimeException e) {
                shadows.remove(variant);
                counters.shadows.remove(variant);
                warnOfLoss(variant, e);
            }
        });
        return new Traffic(uncached, live);
    }

    private static void warnOfLoss(Variant variant, RuntimeException cause) {
        LOG.warnf(
                cause,
                "The shadow %s at %s times the capacity failed, and is dropped until its shard is next read",
                variant.policy(),
                variant.scale());
    }

    /** By its text, so that all keys of one search are in the sample or out of it. The hash is mixed again, since it also picks the shard. */
    private boolean isSampled(QueryId query) {
        return sampleRate == 1 || new SplittableRandom(query.bits().head()).nextDouble() < sampleRate;
    }
}
