package io.longpole.manager.eviction;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Which shards this manager works on, against how many are its due. Each manager takes free shards while it has too few
 * and gives some up while it has too many, so they end evenly divided and no shard moves without need. Thread-safe.
 */
final class Allotment {
    /** A shard that stays free for this long is taken by any manager, since the one it is due to must be in trouble. */
    static final Duration NEGLECT = Duration.ofSeconds(3);

    /** How long such a shard is kept before the other manager gets a new chance. */
    static final Duration STAND_IN = Duration.ofSeconds(30);

    private final LongSupplier nanoTime;
    private final Set<Integer> held = new HashSet<>();
    private int due;
    private long keepAllUntilNanos;

    Allotment(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        this.keepAllUntilNanos = nanoTime.getAsLong();
    }

    synchronized void setDue(int shards) {
        if (shards != due) {
            due = shards;
            keepAllUntilNanos = nanoTime.getAsLong();
        }
    }

    synchronized boolean holds(int shard) {
        return held.contains(shard);
    }

    /** Whether the manager is to take a shard that has been free for a time. If so, it counts as held. */
    synchronized boolean claim(int shard, Duration free) {
        if (held.size() >= due) {
            if (free.compareTo(NEGLECT) < 0) {
                return false;
            }
            keepAllUntilNanos = nanoTime.getAsLong() + STAND_IN.toNanos();
        }
        held.add(shard);
        return true;
    }

    /** Whether the shard is one too many. If so, it no longer counts as held. */
    synchronized boolean giveUpIfSurplus(int shard) {
        return held.size() > due && nanoTime.getAsLong() - keepAllUntilNanos >= 0 && held.remove(shard);
    }

    synchronized void drop(int shard) {
        held.remove(shard);
    }
}
