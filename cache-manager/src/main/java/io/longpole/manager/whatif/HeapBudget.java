package io.longpole.manager.whatif;

import io.longpole.core.policy.Capacity;
import io.longpole.input.BadInputException;
import io.longpole.simulator.sweep.CacheSize;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Locale;

/** The heap that a simulation may take: half of it for the log, and half for the one cache that runs at a time. */
record HeapBudget(long bytes) {
    private static final long MOST = 1L << 30;

    // Generous estimates of what the hungriest policy keeps.
    private static final int PER_QUERY_SEEN = 200;
    private static final int PER_QUERY_CACHED = 400;
    private static final int PER_ENTRY = 24;
    private static final int SMALL_ENTRY_BYTES = 1 << 10;

    /** A third of the heap that nothing lasting has taken, which leaves the shards' indexes room to grow. */
    static HeapBudget ofSpareHeap() {
        long lasting = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .filter(pool -> !pool.getName().toLowerCase(Locale.ROOT).contains("eden"))
                .mapToLong(pool -> pool.getUsage().getUsed())
                .sum();
        return new HeapBudget(Math.min(MOST, (Runtime.getRuntime().maxMemory() - lasting) / 3));
    }

    long forLog() {
        return bytes / 2;
    }

    /** Refuses a cache that would not fit. */
    void check(CacheSize size, int distinctQueries, int resources) {
        Capacity capacity = size.capacity(resources);
        long entries = capacity.amount() / (capacity.unit() == Capacity.Unit.BYTES ? SMALL_ENTRY_BYTES : 1);
        long needed = (long) distinctQueries * PER_QUERY_SEEN
                + Math.min(distinctQueries, entries) * (PER_QUERY_CACHED + (long) PER_ENTRY * resources);
        if (needed > bytes / 2) {
            throw new BadInputException(
                    "a cache of %s may take %d MB of memory on this log, and the manager can spare %d MB; try smaller sizes, a shorter log, or 'longpole simulate'"
                            .formatted(size, needed >> 20, (bytes / 2) >> 20));
        }
    }
}
