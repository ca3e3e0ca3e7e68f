package io.longpole.core.policy;

import java.util.Arrays;
import java.util.List;

/** A query cached by {@link AdaptivePolicy}. The latencies of its entries are estimates, not measurements. */
final class AdaptiveQuery extends CachedQuery {
    private static final float[] NONE = {};

    /** What was known at its last request, from which the forecast can be made again by a wiser model. */
    final byte[] known = new byte[ReuseNetwork.FEATURES];

    final short[] forecast = new short[ReuseForecast.BANDS];

    long lastRequest;

    /** The resources that it would give up first. */
    long firstToLeave;

    /** Belongs to {@link VictimSampler}. */
    int slot = VictimSampler.NO_SLOT;

    private float logWorth;

    /** By resource: the measured latency over the resource's mean at the time. */
    private float[] multiples = NONE;

    AdaptiveQuery(long id) {
        super(id);
    }

    /** Keeps the measurements of entries that the model has seen. */
    void measure(List<Entry> entries, LatencyModel latencies) {
        int length = multiples.length;
        for (Entry entry : entries) {
            length = Math.max(length, entry.resource() + 1);
        }
        multiples = length == multiples.length ? multiples : Arrays.copyOf(multiples, length);
        for (Entry entry : entries) {
            multiples[entry.resource()] = latencies.multipleOfMean(entry);
        }
    }

    void estimateLatencies(LatencyModel latencies) {
        replaceLatencies(resource -> latencies.estimateMillis(resource, multiples[resource]));
    }

    /** Finds what it would give up first. It must have a cached entry. */
    void revalue() {
        EvictionCandidate candidate = Prefixes.cheapest(this);
        firstToLeave = candidate.resources();
        logWorth = FastLog2.log2((float) candidate.worth());
    }

    /** The logarithm of the cost that its first part saves, for each unit of size and each request that it stays. */
    float logValue(long now) {
        return logWorth + ReuseForecast.logDensity(forecast, now - lastRequest);
    }
}
