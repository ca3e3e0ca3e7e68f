package io.longpole.manager.index;

import io.longpole.core.policy.ResourceSet;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import java.util.Arrays;

/**
 * What deleting a query's entries takes. A manager holds millions of entries, so they are packed into one array, which
 * has cells for the cached resources alone, in their order.
 */
final class IndexedQuery {
    private static final int VERSION = 0;
    private static final int BYTES = 1;
    private static final int EXPIRY = 2;
    private static final int WIDTH = 3;

    final long number;
    private final long idHead;
    private final long idTail;
    private long cached;
    private long[] cells;

    /** No entry expires before this. It orders the expiry queue, so it changes only while outside it. */
    long dueAtMillis = Long.MAX_VALUE;

    /** It starts with room for so many entries. */
    IndexedQuery(QueryId.Bits id, int entries) {
        this.number = id.number();
        this.idHead = id.head();
        this.idTail = id.tail();
        this.cells = new long[entries * WIDTH];
    }

    QueryId.Bits id() {
        return new QueryId.Bits(idHead, number, idTail);
    }

    boolean hasId(QueryId.Bits id) {
        return id.head() == idHead && id.number() == number && id.tail() == idTail;
    }

    /** The order of the expiry queue. */
    static int compareByDue(IndexedQuery one, IndexedQuery other) {
        return one.dueAtMillis != other.dueAtMillis
                ? Long.compare(one.dueAtMillis, other.dueAtMillis)
                : Long.compare(one.number, other.number);
    }

    ResourceSet cached() {
        return ResourceSet.ofBits(cached);
    }

    void put(int resource, EntryHeader header) {
        int start = startOf(resource);
        if (!cached().contains(resource)) {
            int end = cached().size() * WIDTH;
            if (end == cells.length) {
                cells = Arrays.copyOf(cells, end + WIDTH);
            }
            System.arraycopy(cells, start, cells, start + WIDTH, end - start);
            cached = cached().with(resource).bits();
        }
        cells[start + VERSION] = header.version();
        cells[start + BYTES] = header.bytes();
        cells[start + EXPIRY] = header.expiresAtMillis();
    }

    void remove(ResourceSet resources) {
        ResourceSet kept = cached().minus(resources);
        var fewer = new long[kept.size() * WIDTH];
        int next = 0;
        for (long left = kept.bits(); left != 0; left &= left - 1) {
            System.arraycopy(cells, startOf(Long.numberOfTrailingZeros(left)), fewer, next, WIDTH);
            next += WIDTH;
        }
        cells = fewer;
        cached = kept.bits();
    }

    long version(int resource) {
        return cells[startOf(resource) + VERSION];
    }

    long bytes(int resource) {
        return cells[startOf(resource) + BYTES];
    }

    ResourceSet expiredAt(long nowMillis) {
        return ResourceSet.of(cached().stream()
                .filter(resource -> expiry(resource) <= nowMillis)
                .toArray());
    }

    long firstExpiryMillis() {
        return cached().stream().mapToLong(this::expiry).min().orElse(Long.MAX_VALUE);
    }

    private long expiry(int resource) {
        return cells[startOf(resource) + EXPIRY];
    }

    private int startOf(int resource) {
        return Long.bitCount(cached & ((1L << resource) - 1)) * WIDTH;
    }
}
