package io.longpole.manager.activity;

import io.vertx.core.json.JsonArray;
import java.util.Arrays;
import java.util.Optional;

/** A histogram of response times, with four buckets to a doubling. Its counts can fade, as HdrHistogram's cannot. */
final class Latencies {
    private static final int PER_DOUBLING = 4;
    private static final int BUCKETS = 20 * PER_DOUBLING;

    private final double[] counts = new double[BUCKETS];

    void add(double millis) {
        int bucket = (int) (Math.log1p(millis) / Math.log(2) * PER_DOUBLING);
        counts[Math.max(0, Math.min(BUCKETS - 1, bucket))]++;
    }

    void add(Latencies other) {
        Arrays.setAll(counts, bucket -> counts[bucket] + other.counts[bucket]);
    }

    void fade(double factor) {
        Arrays.setAll(counts, bucket -> counts[bucket] * factor);
    }

    /** The time within which a share of the calls ended, for a share between 0 and 1; empty if there were none. */
    Optional<Double> quantileMillis(double share) {
        double left = share * Arrays.stream(counts).sum();
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            if (counts[bucket] > left) {
                return Optional.of(Math.pow(2, (bucket + left / counts[bucket]) / PER_DOUBLING) - 1);
            }
            left -= counts[bucket];
        }
        return Optional.empty();
    }

    JsonArray toJson() {
        return new JsonArray(
                Arrays.stream(counts).mapToObj(count -> (float) count).toList());
    }

    void read(JsonArray json) {
        Arrays.setAll(counts, json::getDouble);
    }
}
