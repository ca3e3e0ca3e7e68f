package io.longpole.engine.store;

/**
 * What one resource gave one request. It has the cost of hits too, since a shadow may have missed them.
 *
 * @param hit whether the request was spared a call of its own
 * @param latencyMicros of the call that brought the answer or, with no answer, how long the request waited for one
 * @param bytes the entry's size, 0 if there was no answer, or {@link #NOT_KEPT}
 * @param ttlMillis the entry's, where that is not its resource's {@code ttl}; otherwise 0
 * @param waitedMicros for a hit, how long the request still waited, since the call that it shared was under way
 * @param place where the resource stood in the search's route
 * @param share what it added to the reply
 */
public record ResourceUsage(
        boolean hit, long latencyMicros, int bytes, long ttlMillis, long waitedMicros, Place place, TopShare share) {
    /** The size of an answer that no cache may keep. */
    public static final int NOT_KEPT = -1;

    public ResourceUsage(boolean hit, long latencyMicros, int bytes) {
        this(hit, latencyMicros, bytes, 0, 0);
    }

    public ResourceUsage(boolean hit, long latencyMicros, int bytes, long ttlMillis, long waitedMicros) {
        this(hit, latencyMicros, bytes, ttlMillis, waitedMicros, Place.UNROUTED, TopShare.UNKNOWN);
    }

    /**
     * How a search waited for a resource.
     *
     * @param tier counted from 0
     * @param quorum of the tier, or 0 if that waits for all
     * @param isLate whether the tier reached its quorum without it, so that its latency is only a lower bound
     * @param limitMillis the longest that the whole search could wait, where the request or the route says so; otherwise 0
     */
    public record Place(int tier, int quorum, boolean isLate, long limitMillis) {
        public static final Place UNROUTED = new Place(0, 0, false, 0);

        public Place(int tier, int quorum, boolean isLate) {
            this(tier, quorum, isLate, 0);
        }
    }

    /** Of a reply's first ten results, or of all if it has fewer, those that no other resource supplied. */
    public record TopShare(int unique, int of) {
        public static final TopShare UNKNOWN = new TopShare(0, 0);
    }

    public ResourceUsage inSearch(Place where, TopShare added) {
        return new ResourceUsage(hit, latencyMicros, bytes, ttlMillis, waitedMicros, where, added);
    }

    public ResourceUsage withLatency(long micros) {
        return new ResourceUsage(hit, micros, bytes, ttlMillis, waitedMicros, place, share);
    }

    /** Whether it counts towards a quorum. A late call is taken to have answered. */
    public boolean answers() {
        return bytes != 0 || place.isLate();
    }

    /** Whether there was an answer that a cache could keep. */
    public boolean isAnswered() {
        return bytes > 0;
    }
}
