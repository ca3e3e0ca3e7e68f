package io.longpole.manager.activity;

import io.longpole.core.policy.Capacity;
import io.longpole.manager.index.ShardIndex.Removals;
import io.longpole.manager.shadow.Traffic;
import io.vertx.core.buffer.Buffer;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * One shard's last quarter of an hour. Intervals are numbered from 1970, so those of different managers line up, and
 * only those in which something happened are kept. It belongs to one thread.
 */
public final class History {
    public static final String NOTE = "history";

    static final Duration INTERVAL = Duration.ofSeconds(5);
    static final int INTERVALS = 180;

    private static final byte VERSION = 1;

    private final NavigableMap<Long, IntervalStats> byInterval = new TreeMap<>();
    private long unsavedSince = Long.MAX_VALUE;

    private History() {}

    /** Carries on from a note; from nothing if there is none, or it cannot be read. */
    public static History from(Optional<Buffer> note) {
        var history = new History();
        ByteBuffer bytes = ByteBuffer.wrap(note.orElseGet(Buffer::buffer).getBytes());
        try {
            if (bytes.get() == VERSION) {
                while (bytes.hasRemaining()) {
                    history.byInterval.put(bytes.getLong(), IntervalStats.read(bytes));
                }
            }
            return history;
        } catch (BufferUnderflowException e) {
            return new History();
        }
    }

    public void add(long nowMillis, Traffic traffic, Removals removals, long used, Capacity capacity) {
        long interval = intervalAt(nowMillis);
        var stats = new IntervalStats(
                traffic, (double) removals.evicted(), (double) removals.expired(), (double) used, (double)
                        capacity.amount());
        byInterval.merge(interval, stats, IntervalStats::then);
        unsavedSince = Math.min(unsavedSince, interval);
    }

    /** Whether an interval has ended with something that no note holds yet. */
    public boolean isDue(long nowMillis) {
        return unsavedSince < intervalAt(nowMillis);
    }

    public Buffer takeNote(long nowMillis) {
        // The last interval before the window stays, since it tells how full the shard was when the window began.
        Long lastBefore = byInterval.lowerKey(intervalAt(nowMillis) - INTERVALS);
        if (lastBefore != null) {
            byInterval.headMap(lastBefore).clear();
        }
        unsavedSince = Long.MAX_VALUE;
        Buffer note = Buffer.buffer().appendByte(VERSION);
        byInterval.forEach((interval, stats) -> stats.appendTo(note.appendLong(interval)));
        return note;
    }

    /** Empty for an interval before the first that is known. */
    Optional<IntervalStats> at(long interval) {
        return Optional.ofNullable(byInterval.floorEntry(interval))
                .map(last -> last.getKey() == interval
                        ? last.getValue()
                        : last.getValue().idle());
    }

    static long intervalAt(long millis) {
        return millis / INTERVAL.toMillis();
    }
}
