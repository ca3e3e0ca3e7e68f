package io.longpole.core.policy;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Queries by id: linear probing over one array, which spares the 56 bytes a query that a {@code HashMap} adds. */
final class QueryTable<Q extends TrackedQuery> {
    private @Nullable Q[] slots = newSlots(16);
    private int size;

    @Nullable
    Q get(long id) {
        return slots[find(id)];
    }

    Q computeIfAbsent(long id, LongFunction<Q> create) {
        Q query = get(id);
        if (query == null) {
            query = create.apply(id);
            add(query);
        }
        return query;
    }

    /** Adds a query that is not in the table. */
    void add(Q query) {
        if (++size > slots.length / 2) {
            grow();
        }
        slots[find(query.id)] = query;
    }

    /** Removes a query that is in the table. */
    void remove(Q query) {
        int mask = slots.length - 1;
        int gap = find(query.id);
        // Whatever probed past the gap moves back into it, so that no tombstone is needed.
        for (int at = (gap + 1) & mask; ; at = (at + 1) & mask) {
            Q later = slots[at];
            if (later == null) {
                break;
            }
            if (((at - home(later.id)) & mask) >= ((at - gap) & mask)) {
                slots[gap] = later;
                gap = at;
            }
        }
        slots[gap] = null;
        size--;
    }

    int size() {
        return size;
    }

    Stream<Q> stream() {
        return Arrays.stream(slots).filter(Objects::nonNull);
    }

    /** The slot that holds the id, or else the empty one where it belongs. */
    private int find(long id) {
        int at = home(id);
        for (Q query = slots[at]; query != null && query.id != id; query = slots[at]) {
            at = (at + 1) & (slots.length - 1);
        }
        return at;
    }

    private int home(long id) {
        return (int) Hashing.mix(id) & (slots.length - 1);
    }

    private void grow() {
        @Nullable Q[] old = slots;
        slots = newSlots(old.length * 2);
        for (Q query : old) {
            if (query != null) {
                slots[find(query.id)] = query;
            }
        }
    }

    @SuppressWarnings("unchecked") // The array never leaves this class.
    private @Nullable Q[] newSlots(int length) {
        return (Q[]) new TrackedQuery[length];
    }
}
