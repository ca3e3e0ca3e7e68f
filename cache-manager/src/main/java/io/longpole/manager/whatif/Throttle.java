package io.longpole.manager.whatif;

import io.longpole.simulator.parallel.Workers;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/**
 * Holds a simulation to half of one processor, by making it rest for as long as it has worked. A low thread priority
 * would not: Linux ignores Java's, and a container's CPU limit stalls all threads alike.
 */
final class Throttle {
    private static final Duration STINT = Duration.ofMillis(20);

    private volatile long restedNanos = System.nanoTime();

    /** To be called often by whichever thread is working. Throws {@link CancellationException} if that is interrupted. */
    void rest() {
        Workers.stopIfInterrupted();
        long worked = System.nanoTime() - restedNanos;
        if (worked > STINT.toNanos()) {
            LockSupport.parkNanos(worked);
            restedNanos = System.nanoTime();
        }
    }

    /** A stream that rests between reads, and tells how many bytes it has given. */
    InputStream throttled(InputStream source, LongConsumer progress) {
        return new FilterInputStream(source) {
            private long given;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                rest();
                int count = super.read(buffer, offset, length);
                given += Math.max(0, count);
                progress.accept(given);
                return count;
            }
        };
    }
}
