package io.longpole.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.core.policy.Aging;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;

/**
 * The rows of a snapshot, at about 23 bytes for an entry. As objects they would take more heap than the index that is
 * built from them, and both are there at once. Each {@link #get} unpacks its row anew.
 */
final class PackedRows extends AbstractList<Snapshot.Row> implements RandomAccess {
    private final List<byte[]> rows = new ArrayList<>();
    private final Numbering<List<String>> askedLists = new Numbering<>();
    private final Numbering<Kind> kinds = new Numbering<>();

    /** What the entries of one resource nearly all have in common. */
    private record Kind(
            String resource, double fee, String fingerprint, long lifeMillis, long ttlMillis, boolean isSpare) {}

    @Override
    public boolean add(Snapshot.Row row) {
        byte[] id = row.query().value().getBytes(UTF_8);
        Buffer out = Buffer.buffer(256);
        put(out, id.length).appendBytes(id);
        put(out, row.frequency());
        put(out, row.lastRequestMillis());
        put(out, askedLists.numberOf(row.asked()));
        put(out, row.aging().levels().size());
        row.aging().levels().forEach(out::appendDouble);
        for (EntryHeader entry : row.entries()) {
            long lifeMillis = entry.expiresAtMillis() - entry.storedAtMillis();
            var kind = new Kind(
                    entry.resource(), entry.fee(), entry.fingerprint(), lifeMillis, entry.ttlMillis(), entry.isSpare());
            put(out, kinds.numberOf(kind)).appendLong(entry.version());
            put(out, entry.bytes());
            put(out, entry.latencyMicros());
            put(out, entry.storedAtMillis() - row.lastRequestMillis());
        }
        return rows.add(out.getBytes());
    }

    @Override
    public Snapshot.Row get(int index) {
        var in = ByteBuffer.wrap(rows.get(index));
        var id = new byte[(int) take(in)];
        in.get(id);
        long frequency = take(in);
        long lastRequestMillis = take(in);
        List<String> asked = askedLists.get(take(in));
        var levels = new ArrayList<Double>();
        for (long left = take(in); left > 0; left--) {
            levels.add(in.getDouble());
        }
        var entries = new ArrayList<EntryHeader>();
        while (in.hasRemaining()) {
            entries.add(entry(in, lastRequestMillis));
        }
        return new Snapshot.Row(
                new QueryId(new String(id, UTF_8)), frequency, lastRequestMillis, asked, new Aging(levels), entries);
    }

    private EntryHeader entry(ByteBuffer in, long lastRequestMillis) {
        Kind kind = kinds.get(take(in));
        long version = in.getLong();
        int bytes = (int) take(in);
        long latencyMicros = take(in);
        long storedAtMillis = lastRequestMillis + take(in);
        return new EntryHeader(
                kind.resource(),
                version,
                bytes,
                latencyMicros,
                kind.fee(),
                storedAtMillis,
                storedAtMillis + kind.lifeMillis(),
                kind.fingerprint(),
                storedAtMillis + kind.ttlMillis(),
                kind.isSpare());
    }

    @Override
    public int size() {
        return rows.size();
    }

    /** Seven bits to a byte, with the sign in the lowest, so that a number near zero is short. */
    private static Buffer put(Buffer out, long number) {
        long rest = (number << 1) ^ (number >> 63);
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.appendByte((byte) (rest | 0x80));
        }
        return out.appendByte((byte) rest);
    }

    private static long take(ByteBuffer in) {
        long bits = 0;
        byte next = -1;
        for (int shift = 0; next < 0; shift += 7) {
            next = in.get();
            bits |= (next & 0x7fL) << shift;
        }
        return (bits >>> 1) ^ -(bits & 1);
    }

    private static final class Numbering<T> {
        private final List<T> values = new ArrayList<>();
        private final Map<T, Integer> numbers = new HashMap<>();

        int numberOf(T value) {
            return numbers.computeIfAbsent(value, first -> {
                values.add(first);
                return values.size() - 1;
            });
        }

        T get(long number) {
            return values.get((int) number);
        }
    }
}
