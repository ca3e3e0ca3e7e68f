package io.longpole.store;

import io.vertx.core.buffer.Buffer;

/** One resource's answer to a query. The store does not look into the body. */
public record StoredEntry(EntryHeader header, Buffer body) {
    /**
     * About what Redis spends on an entry besides its body. Counting it, and the query's text, keeps empty answers from
     * filling Redis while they take none of the capacity.
     */
    private static final int OVERHEAD_BYTES = 200;

    /** What a body counts against a capacity in bytes. */
    public static int sizeOf(QueryKey key, Buffer body) {
        return body.length() + key.description().length() + OVERHEAD_BYTES;
    }
}
