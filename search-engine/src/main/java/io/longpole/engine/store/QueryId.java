package io.longpole.engine.store;

import io.longpole.engine.hash.Digests;
import java.nio.ByteBuffer;
import java.util.Base64;

/**
 * A query's name in Redis: a hash of its text, then a hash of its whole key. So all pages and languages of one text
 * share a shard and sort together, and a purge finds them without a scan.
 */
public record QueryId(String value) {
    private static final int TEXT_BYTES = 9;
    private static final int KEY_BYTES = 15;

    /**
     * An id in a quarter of the memory.
     *
     * @param head its first eight bytes
     * @param tail its ninth byte, then the seven after the number
     */
    public record Bits(long head, long number, long tail) {
        public QueryId toId() {
            var bytes = ByteBuffer.allocate(TEXT_BYTES + KEY_BYTES)
                    .putLong(head)
                    .put((byte) (tail >>> 56))
                    .putLong(2 * Long.BYTES, tail)
                    .putLong(TEXT_BYTES, number);
            return new QueryId(Base64.getUrlEncoder().encodeToString(bytes.array()));
        }
    }

    static QueryId of(String text, String description) {
        return new QueryId(prefixOf(text) + Digests.shortSha256(description, KEY_BYTES));
    }

    /** What the ids of all queries with this text start with. */
    public static String prefixOf(String text) {
        return Digests.shortSha256(text, TEXT_BYTES);
    }

    /** The shard of an id, or of the prefix of one. */
    public static int shardOf(String idOrPrefix, int shards) {
        return Integer.remainderUnsigned(decode(idOrPrefix).getInt(), shards);
    }

    public int shardAmong(int shards) {
        return shardOf(value, shards);
    }

    /** The 64 bits by which a policy knows the query. */
    public long number() {
        return decode(value).getLong(TEXT_BYTES);
    }

    public Bits bits() {
        ByteBuffer bytes = decode(value);
        long lastSeven = bytes.getLong(2 * Long.BYTES) << 8 >>> 8;
        return new Bits(bytes.getLong(0), bytes.getLong(TEXT_BYTES), (long) bytes.get(Long.BYTES) << 56 | lastSeven);
    }

    private static ByteBuffer decode(String base64) {
        return ByteBuffer.wrap(Base64.getUrlDecoder().decode(base64));
    }
}
