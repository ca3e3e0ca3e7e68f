package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A heap with the next query to leave on top, from which any query can be removed.
 *
 * <p>Eviction spends most of its time sifting, and moving references would pay the garbage collector's write barrier at
 * each step. So a query stays in one numbered slot, and the heap orders the slots, with their keys beside them. {@code
 * slotAt} and {@code indexOfSlot} are inverse permutations, and the slots from {@code size} on are the vacant ones.
 */
final class QueryHeap {
    private static final int ARITY = 4;

    private final List<@Nullable RankedQuery> bySlot = new ArrayList<>();
    private int[] slotAt = new int[16];
    private long[] keyAt = new long[16];
    private int[] indexOfSlot = new int[16];
    private int size;

    RankedQuery first() {
        return queryAt(0);
    }

    boolean isEmpty() {
        return size == 0;
    }

    boolean contains(RankedQuery query) {
        return query.slot < bySlot.size() && bySlot.get(query.slot) == query;
    }

    void add(RankedQuery query) {
        if (size == bySlot.size()) {
            addSlot();
        }
        query.slot = slotAt[size];
        bySlot.set(query.slot, query);
        siftUp(query, size++);
    }

    void remove(RankedQuery query) {
        RankedQuery last = queryAt(--size);
        if (last != query) {
            settle(last, indexOfSlot[query.slot]);
        }
        slotAt[size] = query.slot;
        bySlot.set(query.slot, null);
    }

    /** Moves a query whose value has changed. */
    void reorder(RankedQuery query) {
        settle(query, indexOfSlot[query.slot]);
    }

    /** Visits queries from the top. Where the visitor returns false, those below, which all leave later, are skipped. */
    void descend(Predicate<RankedQuery> visitor) {
        descend(0, visitor);
    }

    private void descend(int index, Predicate<RankedQuery> visitor) {
        if (index < size && visitor.test(queryAt(index))) {
            for (int child = 1; child <= ARITY; child++) {
                descend(ARITY * index + child, visitor);
            }
        }
    }

    private void settle(RankedQuery query, int from) {
        int index = from;
        while (ARITY * index + 1 < size) {
            int child = firstAmongSiblings(ARITY * index + 1);
            if (precedes(query, child)) {
                break;
            }
            place(slotAt[child], keyAt[child], index);
            index = child;
        }
        siftUp(query, index);
    }

    private int firstAmongSiblings(int eldest) {
        int end = Math.min(eldest + ARITY, size);
        int first = eldest;
        long lowest = keyAt[eldest];
        boolean tied = false;
        // Which sibling is lowest is a coin toss, so this loop finds it by arithmetic instead of branching.
        for (int other = eldest + 1; other < end; other++) {
            long difference = keyAt[other] - lowest;
            long ifLower = difference >> (Long.SIZE - 1);
            tied |= difference == 0;
            lowest += difference & ifLower;
            first += (other - first) & (int) ifLower;
        }
        for (int other = eldest; tied && other < end; other++) {
            if (precedes(queryAt(other), first)) {
                first = other;
            }
        }
        return first;
    }

    private void siftUp(RankedQuery query, int from) {
        int index = from;
        while (index > 0 && precedes(query, (index - 1) / ARITY)) {
            int parent = (index - 1) / ARITY;
            place(slotAt[parent], keyAt[parent], index);
            index = parent;
        }
        place(query.slot, keyOf(query), index);
    }

    private void place(int slot, long key, int index) {
        slotAt[index] = slot;
        keyAt[index] = key;
        indexOfSlot[slot] = index;
    }

    private boolean precedes(RankedQuery query, int index) {
        long key = keyOf(query);
        return key == keyAt[index] ? query.order < queryAt(index).order : key < keyAt[index];
    }

    /** Values are never negative, so their bits sort as they do. */
    private static long keyOf(RankedQuery query) {
        return Double.doubleToRawLongBits(query.value);
    }

    private RankedQuery queryAt(int index) {
        return Objects.requireNonNull(bySlot.get(slotAt[index]));
    }

    private void addSlot() {
        if (size == slotAt.length) {
            int length = size + size / 4;
            slotAt = Arrays.copyOf(slotAt, length);
            keyAt = Arrays.copyOf(keyAt, length);
            indexOfSlot = Arrays.copyOf(indexOfSlot, length);
        }
        slotAt[size] = size;
        bySlot.add(null);
    }
}
