package io.longpole.cli.replay;

import org.HdrHistogram.Histogram;

/** Adds up the measured requests. Thread-safe. */
final class ReplayStats {
    private final Histogram latencyMicros = new Histogram(3);
    private long errors;
    private long entries;
    private long hits;
    private long fullHits;
    private long upstreamCalls;
    private long incompleteReplies;
    private long firstDueNanos = Long.MAX_VALUE;
    private long lastDoneNanos;

    synchronized void addReply(Reply reply, long dueNanos, long doneNanos) {
        latencyMicros.recordValue((doneNanos - dueNanos) / 1000);
        entries += reply.statuses().size();
        hits += reply.hits();
        fullHits += reply.fullHit() ? 1 : 0;
        upstreamCalls += reply.upstreamCalls();
        incompleteReplies += reply.lacksResource() ? 1 : 0;
        span(dueNanos, doneNanos);
    }

    synchronized void addError(long dueNanos, long doneNanos) {
        errors++;
        span(dueNanos, doneNanos);
    }

    synchronized ReplayResult result() {
        long replies = latencyMicros.getTotalCount();
        double seconds = Math.max(1, lastDoneNanos - firstDueNanos) / 1e9;
        return new ReplayResult(
                replies + errors,
                errors,
                100.0 * hits / Math.max(1, entries),
                100.0 * fullHits / Math.max(1, replies),
                new ReplayResult.Latency(
                        latencyMicros.getMean() / 1000, millisAt(50), millisAt(95), millisAt(99), millisAt(100)),
                upstreamCalls,
                incompleteReplies,
                seconds,
                replies / seconds);
    }

    private void span(long dueNanos, long doneNanos) {
        firstDueNanos = Math.min(firstDueNanos, dueNanos);
        lastDoneNanos = Math.max(lastDoneNanos, doneNanos);
    }

    private double millisAt(double percentile) {
        return latencyMicros.getValueAtPercentile(percentile) / 1000.0;
    }
}
