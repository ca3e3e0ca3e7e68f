package io.longpole.core.policy;

/** A query with a place in a {@link QueryHeap}. */
final class RankedQuery extends CachedQuery {
    /** F: the query's requests since it entered the cache. */
    long frequency;

    /** Settles ties, the lowest leaving first. For most policies it is the number of the query's last request. */
    long order;

    /** The L of its last request. */
    double aging;

    /** The value of what it would give up first, never negative. A heap that holds the query must be told when it changes. */
    double value;

    /** The resources of that part, where a policy evicts parts. */
    long firstToLeave;

    /** Belongs to the heap that holds it. */
    int slot;

    RankedQuery(long id) {
        super(id);
    }

    /** Whether this query, at the given value, leaves before another one: by lowest value, then lowest order. */
    boolean leavesBefore(double ownValue, RankedQuery other, double otherValue) {
        return ownValue < otherValue || (ownValue == otherValue && order < other.order);
    }
}
