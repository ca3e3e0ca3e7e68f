package io.longpole.core.policy;

/** A query with a place in a {@link QueryHeap}. */
final class RankedQuery extends CachedQuery {
    /** F: the query's requests since it entered the cache. */
    long frequency;

    /** Counts up with each request to the cache, and so orders queries even where their times are equal. */
    long lastRequest;

    /** The L of its last request. */
    double aging;

    /** The value of what it would give up first. It must not change while the query is in a heap. */
    double value;

    int heapIndex;

    RankedQuery(long id) {
        super(id);
    }

    /** Whether this query, at the given value, leaves before another one: by lowest value, then least recent request. */
    boolean leavesBefore(double ownValue, RankedQuery other, double otherValue) {
        return ownValue < otherValue || (ownValue == otherValue && lastRequest < other.lastRequest);
    }
}
