package io.longpole.engine.store;

/**
 * A moment no later than the start of a call, by which the store tells whether a purge has come since.
 *
 * @param redisMicros the moment on Redis's clock, or 0 if Redis could not be asked; it is then worked out from the time
 *     that has passed, and is late by as long as the write takes to arrive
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
