package io.longpole.store;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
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
        return all.stream()
                .map(served -> (served.hit ? "h " : "m ") + served.latencyMicros + " " + served.bytes
                        + (served.ttlMillis + served.waitedMicros == 0
                                ? ""
                                : " " + served.ttlMillis + " " + served.waitedMicros))
                .collect(joining(","));
    }

    static List<Served> decodeAll(String list) {
        return list.isEmpty()
                ? List.of()
                : Arrays.stream(list.split(",", -1))
                        .map(item -> item.split(" ", -1))
                        .map(words -> new Served(
                                words[0].equals("h"),
                                Long.parseLong(words[1]),
                                Integer.parseInt(words[2]),
                                words.length > 4 ? Long.parseLong(words[3]) : 0,
                                words.length > 4 ? Long.parseLong(words[4]) : 0))
                        .toList();
    }
}
