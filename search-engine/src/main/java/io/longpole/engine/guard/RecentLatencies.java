package io.longpole.engine.guard;

import java.util.random.RandomGenerator;

/**
 * The latencies of a resource's last calls. An entry keeps the latency of the one call that filled it, and these tell whether
 * that is still a likely one. Thread-safe.
 */
public final class RecentLatencies {
    private static final int KEPT = 512;
    /** The usual range leaves out the slowest call, since a tail counts only once it recurs. It is widened by this factor and this time. */
    private static final double FACTOR = 1.5;

    private static final long MARGIN_MICROS = 5_000;

    private final long[] micros = new long[KEPT];
    private long count;
    private volatile long leastMicros;
    private volatile long mostMicros = Long.MAX_VALUE;

    public synchronized void add(long latencyMicros) {
        micros[(int) (count++ % KEPT)] = latencyMicros;
        // Once there are many, a usual one changes little.
        if (count > 1 && (count <= 64 || count % 16 == 0 || !isUsual(latencyMicros))) {
            long least = Long.MAX_VALUE;
            long slowest = Long.MIN_VALUE;
            long secondSlowest = Long.MIN_VALUE;
            for (int i = 0; i < size(); i++) {
                least = Math.min(least, micros[i]);
                secondSlowest = Math.max(secondSlowest, Math.min(slowest, micros[i]));
                slowest = Math.max(slowest, micros[i]);
            }
            leastMicros = (long) (least / FACTOR) - MARGIN_MICROS;
            mostMicros = (long) (secondSlowest * FACTOR) + MARGIN_MICROS;
        }
    }

    /** True of any latency until there have been two calls. */
    public boolean isUsual(long latencyMicros) {
        return latencyMicros >= leastMicros && latencyMicros <= mostMicros;
    }

    /** The end of the usual range. There is none until there have been two calls. */
    public long longestUsualMicros() {
        return mostMicros;
    }

    /** The latency if it is a usual one, or else the longest that is. */
    public long capped(long latencyMicros) {
        return Math.min(latencyMicros, mostMicros);
    }

    /** One of the latencies at random, capped; the given one if there has been no call. */
    public synchronized long draw(RandomGenerator random, long otherwise) {
        long drawn = count == 0 ? otherwise : micros[random.nextInt(size())];
        return capped(drawn);
    }

    private int size() {
        return (int) Math.min(KEPT, count);
    }
}
