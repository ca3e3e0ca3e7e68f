package io.longpole.manager.activity;

import io.longpole.engine.store.ResourceUsage;
import io.vertx.core.json.JsonObject;
import java.time.Duration;

/** What one resource has lately given. The counts fade with time, so only their ratios mean anything. */
final class ResourceStats {
    private static final Duration IDLE_AFTER = Duration.ofMinutes(5);
    private static final double DEGRADED_SHARE = 0.05;
    private static final double FAILING_SHARE = 0.5;

    final Latencies latencies = new Latencies();
    double lookups;
    double hits;
    double calls;
    double failures;

    /** The waiting of those tiers that ended with it. */
    double longPoleMillis;

    /** Of the first results of the searches that asked it: all, and those that no other resource supplied. */
    double topResults;

    double uniqueResults;

    long entries;
    long bytes;

    private long answeredAtMillis;
    private long failedAtMillis;
    private long suspendedAtMillis;

    /** Only hits come several at a time. */
    void count(ResourceUsage served, long timeMillis, int times) {
        lookups += times;
        topResults += (double) times * served.share().of();
        uniqueResults += (double) times * served.share().unique();
        if (served.hit()) {
            hits += times;
        } else if (served.isAnswered() || served.bytes() == ResourceUsage.NOT_KEPT) {
            calls++;
            latencies.add(served.latencyMicros() / 1e3);
            answeredAtMillis = Math.max(answeredAtMillis, timeMillis);
        } else if (served.place().isLate()) {
            // Its latency comes with its entry.
            calls++;
            answeredAtMillis = Math.max(answeredAtMillis, timeMillis);
        } else if (served.latencyMicros() > 0) {
            calls++;
            failures++;
            failedAtMillis = Math.max(failedAtMillis, timeMillis);
        } else {
            suspendedAtMillis = Math.max(suspendedAtMillis, timeMillis);
        }
    }

    /** A call that was not made counts only under a rate limit. Otherwise it was one user's, or its suspension is over. */
    Health health(boolean hasRateLimit, long nowMillis) {
        long last = Math.max(answeredAtMillis, Math.max(failedAtMillis, hasRateLimit ? suspendedAtMillis : 0));
        if (nowMillis - last > IDLE_AFTER.toMillis()) {
            return Health.IDLE;
        }
        if (hasRateLimit && last == suspendedAtMillis) {
            return Health.SUSPENDED;
        }
        if (last == failedAtMillis && failures >= FAILING_SHARE * calls) {
            return Health.FAILING;
        }
        return failures >= DEGRADED_SHARE * calls ? Health.DEGRADED : Health.HEALTHY;
    }

    void fade(double factor) {
        latencies.fade(factor);
        lookups *= factor;
        hits *= factor;
        calls *= factor;
        failures *= factor;
        longPoleMillis *= factor;
        topResults *= factor;
        uniqueResults *= factor;
    }

    void add(ResourceStats other) {
        latencies.add(other.latencies);
        lookups += other.lookups;
        hits += other.hits;
        calls += other.calls;
        failures += other.failures;
        longPoleMillis += other.longPoleMillis;
        topResults += other.topResults;
        uniqueResults += other.uniqueResults;
        entries += other.entries;
        bytes += other.bytes;
        answeredAtMillis = Math.max(answeredAtMillis, other.answeredAtMillis);
        failedAtMillis = Math.max(failedAtMillis, other.failedAtMillis);
        suspendedAtMillis = Math.max(suspendedAtMillis, other.suspendedAtMillis);
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("latencies", latencies.toJson())
                .put("lookups", lookups)
                .put("hits", hits)
                .put("calls", calls)
                .put("failures", failures)
                .put("long_pole", longPoleMillis)
                .put("top", topResults)
                .put("unique", uniqueResults)
                .put("entries", entries)
                .put("bytes", bytes)
                .put("answered", answeredAtMillis)
                .put("failed", failedAtMillis)
                .put("suspended", suspendedAtMillis);
    }

    static ResourceStats fromJson(JsonObject json) {
        var stats = new ResourceStats();
        stats.latencies.read(json.getJsonArray("latencies"));
        stats.lookups = json.getDouble("lookups");
        stats.hits = json.getDouble("hits");
        stats.calls = json.getDouble("calls");
        stats.failures = json.getDouble("failures");
        stats.longPoleMillis = json.getDouble("long_pole");
        stats.topResults = json.getDouble("top", 0.0);
        stats.uniqueResults = json.getDouble("unique", 0.0);
        stats.entries = json.getLong("entries");
        stats.bytes = json.getLong("bytes");
        stats.answeredAtMillis = json.getLong("answered");
        stats.failedAtMillis = json.getLong("failed");
        stats.suspendedAtMillis = json.getLong("suspended");
        return stats;
    }
}
