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
 * each step. So a query stays in one numbered seat, and the heap orders the seats, with their keys beside them. {@code
 * seatAt} and {@code indexOfSeat} are inverse permutations, and the seats from {@code size} on are the vacant ones.
 */
final class QueryHeap {
    private static final int ARITY = 4;

    private final List<@Nullable RankedQuery> seated = new ArrayList<>();
    private int[] seatAt = new int[16];
    private long[] keyAt = new long[16];
    private int[] indexOfSeat = new int[16];
    private int size;

    RankedQuery first() {
        return queryAt(0);
    }

    boolean isEmpty() {
        return size == 0;
    }

    boolean contains(RankedQuery query) {
        return query.seat < seated.size() && seated.get(query.seat) == query;
    }

    void add(RankedQuery query) {
        if (size == seated.size()) {
            addSeat();
        }
        query.seat = seatAt[size];
        seated.set(query.seat, query);
        siftUp(query, size++);
    }

    void remove(RankedQuery query) {
        RankedQuery last = queryAt(--size);
        if (last != query) {
            settle(last, indexOfSeat[query.seat]);
        }
        seatAt[size] = query.seat;
        seated.set(query.seat, null);
    }

    /** Moves a query whose value has changed. */
    void reorder(RankedQuery query) {
        settle(query, indexOfSeat[query.seat]);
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
            place(seatAt[child], keyAt[child], index);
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
            place(seatAt[parent], keyAt[parent], index);
            index = parent;
        }
        place(query.seat, keyOf(query), index);
    }

    private void place(int seat, long key, int index) {
        seatAt[index] = seat;
        keyAt[index] = key;
        indexOfSeat[seat] = index;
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
        return Objects.requireNonNull(seated.get(seatAt[index]));
    }

    private void addSeat() {
        if (size == seatAt.length) {
            int length = size + size / 4;
            seatAt = Arrays.copyOf(seatAt, length);
            keyAt = Arrays.copyOf(keyAt, length);
            indexOfSeat = Arrays.copyOf(indexOfSeat, length);
        }
        seatAt[size] = size;
        seated.add(null);
    }
}
