package io.longpole.core.policy;

/** A part of a cache that holds whole queries, in the order in which they would leave. */
final class Segment {
    private final QueryHeap heap = new QueryHeap();
    private long used;

    /** Adds a query, whose entries must not change while it is here. */
    void add(RankedQuery query) {
        heap.add(query);
        used += query.size();
    }

    void remove(RankedQuery query) {
        heap.remove(query);
        used -= query.size();
    }

    RankedQuery first() {
        return heap.first();
    }

    RankedQuery removeFirst() {
        RankedQuery first = first();
        remove(first);
        return first;
    }

    boolean contains(RankedQuery query) {
        return heap.contains(query);
    }

    boolean isEmpty() {
        return heap.isEmpty();
    }

    long used() {
        return used;
    }
}
