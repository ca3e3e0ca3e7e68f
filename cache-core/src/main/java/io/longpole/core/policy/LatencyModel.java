package io.longpole.core.policy;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;

/**
 * Estimates how long an entry would take to fetch again, of which one measurement says little.
 *
 * <p>For each resource it follows the mean latency, and learns how much of a deviation from it belongs to the query: the
 * slope of a second measurement against the first. An entry is kept as a multiple of the mean at its fetch, and that
 * share of its estimate is the same multiple of the mean of today. So when a resource turns slow, the entries that it gave
 * while it was fast gain in value.
 *
 * <p>The rest is noise, for which the estimate is not the mean but the mean wait for the resource and all faster ones. An
 * entry leaves with the faster ones of its query, and the slowest of several noisy calls is slower than any one's mean.
 */
final class LatencyModel {
    static final int SAVED_BYTES = ResourceSet.LIMIT * Resource.SAVED_BYTES;

    private static final int FETCHES_REMEMBERED = 512;
    private static final int PAIRS_REMEMBERED = 512;

    /** Keeps ratios and logarithms finite where a latency is 0. */
    private static final double SHORTEST_MILLIS = 1e-6;

    private final List<Resource> resources =
            Stream.generate(Resource::new).limit(ResourceSet.LIMIT).toList();

    private final double[] means = new double[ResourceSet.LIMIT];
    private final double[] millis = new double[ResourceSet.LIMIT];

    /** Learns from the entries of one fetch, and leaves one of them in the query's access features for the next. */
    void observe(List<Entry> fetched, AccessFeatures access, long request) {
        if (fetched.isEmpty()) {
            return;
        }
        for (Entry entry : fetched) {
            Resource resource = resources.get(entry.resource());
            resource.observe(entry.latencyMillis());
            if (access.probeLatency > 0 && access.probeResource == entry.resource()) {
                resource.compare(FastLog2.log2(access.probeLatency), FastLog2.log2(multipleOfMean(entry)));
            }
        }
        observeWaits(fetched);
        Entry probe = fetched.get(Math.floorMod(Hashing.mix(request), fetched.size()));
        access.probeResource = probe.resource();
        access.probeLatency = multipleOfMean(probe);
    }

    /** Learns from entries that were fetched before this model started, which may be all that it knows. */
    void observeEarlier(List<Entry> entries) {
        entries.forEach(entry -> resources.get(entry.resource()).observe(entry.latencyMillis()));
        observeWaits(entries);
    }

    float multipleOfMean(Entry entry) {
        return (float) (Math.max(SHORTEST_MILLIS, entry.latencyMillis()) / resources.get(entry.resource()).mean);
    }

    double estimateMillis(int resource, float multipleOfMean) {
        Resource known = resources.get(resource);
        return known.stability * known.mean * multipleOfMean + (1 - known.stability) * known.meanWait;
    }

    void save(ByteBuffer to) {
        resources.forEach(resource -> resource.save(to));
    }

    void load(ByteBuffer from) {
        resources.forEach(resource -> resource.load(from));
    }

    private void observeWaits(List<Entry> fetched) {
        int count = Math.min(fetched.size(), ResourceSet.LIMIT);
        for (int i = 0; i < count; i++) {
            means[i] = resources.get(fetched.get(i).resource()).mean;
            millis[i] = fetched.get(i).latencyMillis();
        }
        for (int i = 0; i < count; i++) {
            double wait = 0;
            for (int other = 0; other < count; other++) {
                wait = means[other] <= means[i] && millis[other] > wait ? millis[other] : wait;
            }
            resources.get(fetched.get(i).resource()).observeWait(wait);
        }
    }

    private static final class Resource {
        static final int SAVED_BYTES = 2 * Integer.BYTES + 7 * Double.BYTES;

        private int fetches;
        private double mean;

        /** The mean wait for this resource together with those that are usually faster. */
        private double meanWait;

        private int pairs;
        private double meanFirst;
        private double meanSecond;
        private double variance;
        private double covariance;

        /** From 0, where latency is all noise, to 1, where a query always takes the same time. */
        private double stability = 0.5;

        void observe(double millis) {
            fetches = Math.min(fetches + 1, FETCHES_REMEMBERED);
            mean += (Math.max(SHORTEST_MILLIS, millis) - mean) / fetches;
        }

        void observeWait(double millis) {
            meanWait += (millis - meanWait) / fetches;
        }

        void compare(double first, double second) {
            pairs = Math.min(pairs + 1, PAIRS_REMEMBERED);
            double deviation = first - meanFirst;
            meanFirst += deviation / pairs;
            meanSecond += (second - meanSecond) / pairs;
            variance += (deviation * (first - meanFirst) - variance) / pairs;
            covariance += (deviation * (second - meanSecond) - covariance) / pairs;
            if (variance > 1e-9) {
                double slope = Math.max(0, Math.min(1, covariance / variance));
                stability = (pairs * slope + 2 * 0.5) / (pairs + 2);
            }
        }

        void save(ByteBuffer to) {
            to.putInt(fetches)
                    .putDouble(mean)
                    .putDouble(meanWait)
                    .putInt(pairs)
                    .putDouble(meanFirst)
                    .putDouble(meanSecond);
            to.putDouble(variance).putDouble(covariance).putDouble(stability);
        }

        void load(ByteBuffer from) {
            fetches = from.getInt();
            mean = from.getDouble();
            meanWait = from.getDouble();
            pairs = from.getInt();
            meanFirst = from.getDouble();
            meanSecond = from.getDouble();
            variance = from.getDouble();
            covariance = from.getDouble();
            stability = from.getDouble();
        }
    }
}
