package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A binary heap with the next query to leave on top. Queries know their place, so any of them can be removed. */
final class QueryHeap {
    private final List<RankedQuery> heap = new ArrayList<>();

    RankedQuery first() {
        return heap.get(0);
    }

    boolean isEmpty() {
        return heap.isEmpty();
    }

    boolean contains(RankedQuery query) {
        return query.heapIndex < heap.size() && heap.get(query.heapIndex) == query;
    }

    void add(RankedQuery query) {
        heap.add(query);
        siftUp(query, heap.size() - 1);
    }

    void remove(RankedQuery query) {
        RankedQuery last = heap.remove(heap.size() - 1);
        if (last != query) {
            settle(last, query.heapIndex);
        }
    }

    /** Gives a query in the heap a new value. */
    void revalue(RankedQuery query, double value) {
        query.value = value;
        settle(query, query.heapIndex);
    }

    /** Visits queries from the top. Where the visitor returns false, those below, which all leave later, are skipped. */
    void descend(Predicate<RankedQuery> visitor) {
        descend(0, visitor);
    }

    private void descend(int index, Predicate<RankedQuery> visitor) {
        if (index < heap.size() && visitor.test(heap.get(index))) {
            descend(2 * index + 1, visitor);
            descend(2 * index + 2, visitor);
        }
    }

    private void settle(RankedQuery query, int from) {
        int index = from;
        for (int child = 2 * index + 1; child < heap.size(); child = 2 * index + 1) {
            if (child + 1 < heap.size() && precedes(heap.get(child + 1), heap.get(child))) {
                child++;
            }
            if (!precedes(heap.get(child), query)) {
                break;
            }
            place(heap.get(child), index);
            index = child;
        }
        siftUp(query, index);
    }

    private void siftUp(RankedQuery query, int from) {
        int index = from;
        while (index > 0 && precedes(query, heap.get((index - 1) / 2))) {
            place(heap.get((index - 1) / 2), index);
            index = (index - 1) / 2;
        }
        place(query, index);
    }

    private void place(RankedQuery query, int index) {
        heap.set(index, query);
        query.heapIndex = index;
    }

    private static boolean precedes(RankedQuery one, RankedQuery other) {
        return one.leavesBefore(one.value, other, other.value);
    }
}
