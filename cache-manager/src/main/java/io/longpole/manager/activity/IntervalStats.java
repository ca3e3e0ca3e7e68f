package io.longpole.manager.activity;

import io.longpole.manager.shadow.Spending;
import io.longpole.manager.shadow.Traffic;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * What happened in one interval, in one shard or in several.
 *
 * @param used how much of the capacity was taken at its end, in the capacity's unit
 */
record IntervalStats(Traffic traffic, double evicted, double expired, double used, double capacity) {
    /** This and the same interval of another shard. */
    IntervalStats beside(IntervalStats other) {
        return new IntervalStats(
                traffic.plus(other.traffic),
                evicted + other.evicted,
                expired + other.expired,
                used + other.used,
                capacity + other.capacity);
    }

    /** This and a later part of the same interval. */
    IntervalStats then(IntervalStats later) {
        return new IntervalStats(
                traffic.plus(later.traffic),
                evicted + later.evicted,
                expired + later.expired,
                later.used,
                later.capacity);
    }

    /** A later interval in which nothing happened. */
    IntervalStats idle() {
        return new IntervalStats(Traffic.NONE, 0, 0, used, capacity);
    }

    void appendTo(Buffer note) {
        for (Spending part : List.of(traffic.uncached(), traffic.live())) {
            append(note, part.requests(), part.calls(), part.waitMillis(), part.money(), part.cost());
        }
        append(note, evicted, expired, used, capacity);
    }

    static IntervalStats read(ByteBuffer note) {
        var traffic = new Traffic(readSpending(note), readSpending(note));
        return new IntervalStats(traffic, note.getFloat(), note.getFloat(), note.getFloat(), note.getFloat());
    }

    private static Spending readSpending(ByteBuffer note) {
        return new Spending(note.getFloat(), note.getFloat(), note.getFloat(), note.getFloat(), note.getFloat());
    }

    private static void append(Buffer note, double... figures) {
        for (double figure : figures) {
            note.appendFloat((float) figure);
        }
    }
}
