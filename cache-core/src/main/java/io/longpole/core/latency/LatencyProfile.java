package io.longpole.core.latency;

import java.util.SplittableRandom;

/** The response times of one resource. */
public record LatencyProfile(Distribution distribution, Draw draw) {
    /** When a new time is drawn. */
    public enum Draw {
        /** Once for each query, so a slow query is always slow. */
        PER_QUERY,
        /** Afresh at each call, so one measurement says nothing about the next. */
        PER_CALL
    }

    /**
     * The time that one call takes: a pure function of its arguments.
     *
     * @param resourceSeed tells resources and runs apart: {@code QueryText.seedOf(name) + seed}
     * @param querySeed {@code QueryText.seedOf(query)}
     * @param call any number that differs between calls; ignored when drawing {@link Draw#PER_QUERY}
     */
    public double millis(long resourceSeed, long querySeed, long call) {
        long seed = mix(resourceSeed) ^ querySeed;
        return distribution.drawMillis(new SplittableRandom(draw == Draw.PER_CALL ? mix(seed) ^ mix(call) : seed));
    }

    private static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
