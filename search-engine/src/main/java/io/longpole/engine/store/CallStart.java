package io.longpole.engine.store;

/**
 * A moment no later than the start of a call, by which the store tells whether a purge has come since.
 *
 * @param redisMicros the moment on Redis's clock, or 0 if Redis could not be asked; the store then takes the earlier of
 *     this machine's time of day and what the time that has passed gives on Redis's clock
 * @param nanoTime the moment on this process's clock
 */
public record CallStart(long redisMicros, long nanoTime) {
    public static CallStart withoutRedis(long nanoTime) {
        return new CallStart(0, nanoTime);
    }

    public boolean isFromRedis() {
        return redisMicros != 0;
    }
}
