package io.longpole.store;

import java.util.ArrayList;
import java.util.List;

/**
 * What one resource gave one request. It has the cost of hits too, since a shadow may have missed them.
 *
 * @param hit whether the request was spared a call of its own
 * @param latencyMicros of the call that brought the answer or, with no answer, how long the request waited for one
 * @param bytes the entry's size, 0 if there was no answer, or {@link #NOT_KEPT}
 * @param ttlMillis the entry's, where that is shorter than its resource's; otherwise 0
 * @param waitedMicros for a hit, how long the request still waited, since the call that it shared was under way
 */
public record Served(boolean hit, long latencyMicros, int bytes, long ttlMillis, long waitedMicros) {
    /** The size of an answer that no cache may keep. */
    public static final int NOT_KEPT = -1;

    public Served(boolean hit, long latencyMicros, int bytes) {
        this(hit, latencyMicros, bytes, 0, 0);
    }

    /** Whether there was an answer that a cache could keep. */
    public boolean isAnswered() {
        return bytes > 0;
    }

    static String encodeAll(List<Served> all) {
        var list = new StringBuilder();
        for (Served served : all) {
            list.append(list.isEmpty() ? "" : ",").append(served.hit ? "h " : "m ");
            list.append(served.latencyMicros).append(' ').append(served.bytes);
            if (served.ttlMillis != 0 || served.waitedMicros != 0) {
                list.append(' ').append(served.ttlMillis).append(' ').append(served.waitedMicros);
            }
        }
        return list.toString();
    }

    static List<Served> decodeAll(String list) {
        var all = new ArrayList<Served>();
        for (var words = new Words(list); words.hasItem(); words.nextItem()) {
            var served = new Served(
                    words.next().equals("h"),
                    words.nextLong(),
                    Math.toIntExact(words.nextLong()),
                    words.hasNext() ? words.nextLong() : 0,
                    words.hasNext() ? words.nextLong() : 0);
            if (served.latencyMicros < 0 || served.waitedMicros < 0 || served.bytes < NOT_KEPT) {
                throw new IllegalArgumentException("a cost is negative");
            }
            all.add(served);
        }
        return all;
    }
}
