package io.longpole.core.policy;

import java.nio.ByteBuffer;
import java.util.function.LongConsumer;

/**
 * The {@link AccessFeatures} of many more queries than are cached, in bounded memory.
 *
 * <p>A query belongs to one set of eight slots, and takes the stalest of them when the set is full. The table doubles as
 * it fills, up to a limit that follows the number of cached queries. A slot whose last request is 0 is empty.
 */
final class QueryHistory {
    static final int BYTES_PER_QUERY = Long.BYTES + AccessFeatures.BYTES;

    private static final int WAYS = 8;
    private static final int QUERIES_PER_CACHED = 16;
    private static final int SMALLEST_LIMIT = 1 << 17;
    private static final int LARGEST_LIMIT = 1 << 19;
    private static final int MOST_SAVED = 1 << 14;

    private final LongConsumer onForgotten;
    private long[] ids = new long[32 * WAYS];
    private ByteBuffer slotBytes = ByteBuffer.allocate(ids.length * AccessFeatures.BYTES);
    private int size;
    private int limit = SMALLEST_LIMIT;

    /** The listener is given the last request of each query that is pushed out. */
    QueryHistory(LongConsumer onForgotten) {
        this.onForgotten = onForgotten;
    }

    /** Lets the table grow to suit a cache that holds so many queries. */
    void accommodate(int cachedQueries) {
        while (limit < LARGEST_LIMIT && limit < (long) QUERIES_PER_CACHED * cachedQueries) {
            limit *= 2;
        }
    }

    /** How many queries it can remember. */
    int limit() {
        return limit;
    }

    /** Reads a query's access features, and returns whether there were any. */
    boolean read(long id, AccessFeatures into) {
        int slot = find(id);
        if (slot >= 0) {
            into.read(slotBytes.position(slot * AccessFeatures.BYTES));
        }
        return slot >= 0;
    }

    void write(long id, AccessFeatures access, long now) {
        int slot = find(id);
        if (slot < 0) {
            if (size > ids.length / 2 && ids.length < limit) {
                grow(now);
            }
            slot = claim(id, now);
        }
        access.write(slotBytes.position(slot * AccessFeatures.BYTES));
    }

    /** Saves the freshest record of each run of slots, so that the size is bounded. */
    void save(ByteBuffer to, long now) {
        int countAt = to.position();
        to.putInt(0);
        int run = Math.max(1, ids.length / MOST_SAVED);
        for (int start = 0; start < ids.length; start += run) {
            int freshest = start;
            for (int slot = start + 1; slot < start + run; slot++) {
                freshest = staleness(slot, now) < staleness(freshest, now) ? slot : freshest;
            }
            if (!isEmpty(freshest)) {
                to.putLong(ids[freshest]).put(slotBytes.array(), freshest * AccessFeatures.BYTES, AccessFeatures.BYTES);
                to.putInt(countAt, to.getInt(countAt) + 1);
            }
        }
    }

    int mostSavedBytes() {
        return Integer.BYTES + Math.min(size, MOST_SAVED) * BYTES_PER_QUERY;
    }

    void load(ByteBuffer from, long now) {
        var access = new AccessFeatures();
        for (int count = from.getInt(); count > 0; count--) {
            long id = from.getLong();
            access.read(from);
            write(id, access, now);
        }
    }

    private int find(long id) {
        int set = setOf(id);
        for (int slot = set; slot < set + WAYS; slot++) {
            if (ids[slot] == id && !isEmpty(slot)) {
                return slot;
            }
        }
        return -1;
    }

    private int claim(long id, long now) {
        int set = setOf(id);
        int stalest = set;
        float highest = staleness(set, now);
        for (int slot = set + 1; slot < set + WAYS && highest < Float.POSITIVE_INFINITY; slot++) {
            float staleness = staleness(slot, now);
            if (staleness > highest) {
                highest = staleness;
                stalest = slot;
            }
        }
        if (isEmpty(stalest)) {
            size++;
        } else {
            onForgotten.accept(AccessFeatures.lastRequestAt(slotBytes, stalest * AccessFeatures.BYTES));
        }
        ids[stalest] = id;
        return stalest;
    }

    private void grow(long now) {
        long[] oldIds = ids;
        ByteBuffer old = slotBytes;
        ids = new long[oldIds.length * 2];
        slotBytes = ByteBuffer.allocate(ids.length * AccessFeatures.BYTES);
        size = 0;
        for (int slot = 0; slot < oldIds.length; slot++) {
            if (AccessFeatures.lastRequestAt(old, slot * AccessFeatures.BYTES) != 0) {
                slotBytes.put(
                        claim(oldIds[slot], now) * AccessFeatures.BYTES,
                        old,
                        slot * AccessFeatures.BYTES,
                        AccessFeatures.BYTES);
            }
        }
    }

    private float staleness(int slot, long now) {
        return isEmpty(slot)
                ? Float.POSITIVE_INFINITY
                : AccessFeatures.stalenessAt(slotBytes, slot * AccessFeatures.BYTES, now);
    }

    private boolean isEmpty(int slot) {
        return AccessFeatures.lastRequestAt(slotBytes, slot * AccessFeatures.BYTES) == 0;
    }

    private int setOf(long id) {
        return (int) Hashing.mix(id) & (ids.length - WAYS);
    }
}
