package io.longpole.manager.eviction;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Which shards this manager works on, against its quota. Each manager takes free shards while it has too few
 * and gives some up while it has too many, so they end evenly divided and no shard moves without need. Thread-safe.
 */
final class ShardAssignment {
    /** A shard that stays free for this long is taken by any manager, since the one that should take it must be in trouble. */
    static final Duration TAKEOVER_DELAY = Duration.ofSeconds(3);

    /** How long such a shard is kept before the other manager gets a new chance. */
    static final Duration TAKEOVER_HOLD = Duration.ofSeconds(30);

    private final LongSupplier nanoTime;
    private final Set<Integer> held = new HashSet<>();
    private int quota;
    private long keepAllUntilNanos;

    ShardAssignment(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        this.keepAllUntilNanos = nanoTime.getAsLong();
    }

    synchronized void setQuota(int shards) {
        if (shards != quota) {
            quota = shards;
            keepAllUntilNanos = nanoTime.getAsLong();
        }
    }

    synchronized boolean holds(int shard) {
        return held.contains(shard);
    }

    /** Whether the manager is to take a shard that has been free for a time. If so, it counts as held. */
    synchronized boolean claim(int shard, Duration free) {
        if (held.size() >= quota) {
            if (free.compareTo(TAKEOVER_DELAY) < 0) {
                return false;
            }
            keepAllUntilNanos = nanoTime.getAsLong() + TAKEOVER_HOLD.toNanos();
        }
        held.add(shard);
        return true;
    }

    /** Whether the shard is one too many. If so, it no longer counts as held. */
    synchronized boolean giveUpIfSurplus(int shard) {
        return held.size() > quota && nanoTime.getAsLong() - keepAllUntilNanos >= 0 && held.remove(shard);
    }

    synchronized void drop(int shard) {
        held.remove(shard);
    }
}
