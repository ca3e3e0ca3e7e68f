package io.longpole.engine.store;

import java.nio.ByteBuffer;

/**
 * One resource's answer to a query. The store does not look into the body.
 *
 * @param body is all of its array, and nobody moves its position
 */
public record StoredEntry(EntryHeader header, ByteBuffer body) {
    /**
     * About what Redis spends on an entry besides its body. Counting it, and the query's text, keeps empty answers from
     * filling Redis while they take none of the capacity.
     */
    private static final int OVERHEAD_BYTES = 200;

    /** The body's own array, not a copy. */
    public static byte[] bytesOf(ByteBuffer body) {
        if (body.arrayOffset() != 0 || body.remaining() != body.array().length) {
            throw new IllegalArgumentException("a body is all of its array");
        }
        return body.array();
    }

    /** What a body counts against a capacity in bytes. */
    public static int sizeOf(QueryKey key, ByteBuffer body) {
        return body.remaining() + key.description().length() + OVERHEAD_BYTES;
    }
}
