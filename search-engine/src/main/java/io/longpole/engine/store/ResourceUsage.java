package io.longpole.engine.store;

/**
 * What one resource gave one request. It has the cost of hits too, since a shadow may have missed them.
 *
 * @param hit whether the request was spared a call of its own
 * @param latencyMicros of the call that brought the answer or, with no answer, how long the request waited for one
 * @param bytes the entry's size, 0 if there was no answer, or {@link #NOT_KEPT}
 * @param ttlMillis the entry's, where that is shorter than its resource's; otherwise 0
 * @param waitedMicros for a hit, how long the request still waited, since the call that it shared was under way
 */
public record ResourceUsage(boolean hit, long latencyMicros, int bytes, long ttlMillis, long waitedMicros) {
    /** The size of an answer that no cache may keep. */
    public static final int NOT_KEPT = -1;

    public ResourceUsage(boolean hit, long latencyMicros, int bytes) {
        this(hit, latencyMicros, bytes, 0, 0);
    }

    /** Whether there was an answer that a cache could keep. */
    public boolean isAnswered() {
        return bytes > 0;
    }
}
