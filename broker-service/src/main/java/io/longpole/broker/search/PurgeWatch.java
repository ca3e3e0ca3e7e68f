package io.longpole.broker.search;

import io.longpole.broker.fanout.Timers;
import io.longpole.store.CacheStore;
import io.longpole.store.service.StoreApplication;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/**
 * Asks Redis four times a second whether there has been a purge. Unlike a subscription, this cannot miss one while a
 * connection is down, and it knows when it has last been sure.
 */
@Singleton
class PurgeWatch {
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final long PROMISE_NANOS = Duration.ofSeconds(1).toNanos();
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final CacheStore store;
    private final Fetcher fetcher;
    private final Timers timers;
    private volatile Sighting last = new Sighting(Optional.empty(), System.nanoTime(), System.nanoTime());

    /** By {@link System#nanoTime}: when the mark was first seen, and when it was last asked for and still there. */
    private record Sighting(Optional<String> mark, long seenNanos, long confirmedNanos) {}

    PurgeWatch(CacheStore store, Fetcher fetcher, Timers timers) {
        this.store = store;
        this.fetcher = fetcher;
        this.timers = timers;
    }

    void start(@Observes StoreApplication.Started started) {
        look();
    }

    /** Whether what a request of that moment read is free of any purge that is more than a second old. */
    boolean vouchesFor(long startNanos, long nowNanos) {
        Sighting sighting = last;
        return startNanos - sighting.seenNanos() > 0
                && Math.min(nowNanos - startNanos, nowNanos - sighting.confirmedNanos()) < PROMISE_NANOS;
    }

    private void look() {
        long askedNanos = System.nanoTime();
        store.purgeMark()
                .ifNoItem()
                .after(TIMEOUT)
                .fail()
                .invoke(mark -> see(mark, askedNanos))
                .subscribe()
                .with(mark -> timers.schedule(INTERVAL, this::look), failure -> timers.schedule(INTERVAL, this::look));
    }

    private void see(String mark, long askedNanos) {
        Sighting before = last;
        // An empty mark says that there never was a purge.
        boolean isNew = !mark.equals(before.mark().orElse(""));
        if (isNew && before.mark().isPresent()) {
            fetcher.closeFlights();
        }
        last = new Sighting(Optional.of(mark), isNew ? System.nanoTime() : before.seenNanos(), askedNanos);
    }
}
