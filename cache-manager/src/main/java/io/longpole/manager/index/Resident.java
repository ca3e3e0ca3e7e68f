package io.longpole.manager.index;

import io.longpole.core.policy.ResourceSet;
import io.longpole.store.EntryHeader;
import io.longpole.store.QueryId;
import java.util.Arrays;

/** What deleting a query's entries takes. It is packed into one array, as a manager holds millions of entries. */
final class Resident {
    private static final int VERSION = 0;
    private static final int BYTES = 1;
    private static final int EXPIRY = 2;
    private static final int WIDTH = 3;

    final QueryId id;
    final long number;
    private ResourceSet cached = ResourceSet.EMPTY;
    private long[] cells = {};

    /** No entry expires before this. It orders the expiry queue, so it changes only while outside it. */
    long dueAtMillis = Long.MAX_VALUE;

    Resident(QueryId id) {
        this.id = id;
        this.number = id.number();
    }

    ResourceSet cached() {
        return cached;
    }

    void put(int resource, EntryHeader header) {
        int start = resource * WIDTH;
        if (start >= cells.length) {
            cells = Arrays.copyOf(cells, start + WIDTH);
        }
        cells[start + VERSION] = header.version();
        cells[start + BYTES] = header.bytes();
        cells[start + EXPIRY] = header.expiresAtMillis();
        cached = cached.with(resource);
    }

    void remove(ResourceSet resources) {
        cached = cached.minus(resources);
    }

    long version(int resource) {
        return cells[resource * WIDTH + VERSION];
    }

    long bytes(int resource) {
        return cells[resource * WIDTH + BYTES];
    }

    ResourceSet expiredAt(long nowMillis) {
        return ResourceSet.of(cached.stream()
                .filter(resource -> expiry(resource) <= nowMillis)
                .toArray());
    }

    long firstExpiryMillis() {
        return cached.stream().mapToLong(this::expiry).min().orElse(Long.MAX_VALUE);
    }

    private long expiry(int resource) {
        return cells[resource * WIDTH + EXPIRY];
    }
}
