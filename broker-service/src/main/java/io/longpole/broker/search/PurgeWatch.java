package io.longpole.broker.search;

import io.longpole.broker.fanout.Timers;
import io.longpole.store.CacheStore;
import io.longpole.store.service.StoreApplication;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Asks Redis four times a second whether there has been a purge. Unlike a subscription, this cannot miss one while a
 * connection is down, and it knows when it has last been sure. A purge may have reached any one of the marks alone, so
 * it is sure only when it has read them all.
 */
@Singleton
class PurgeWatch {
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final long PROMISE_NANOS = Duration.ofSeconds(1).toNanos();
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final CacheStore store;
    private final Fetcher fetcher;
    private final Timers timers;
    private final Map<Integer, String> marks = new ConcurrentHashMap<>();

    /** By {@link System#nanoTime}, when a mark was last seen to have changed. */
    private volatile long changedNanos = System.nanoTime();

    /** When the marks were last asked for and all came. It is written after the change that they showed. */
    private volatile long confirmedNanos = changedNanos;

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
        long confirmed = confirmedNanos;
        return startNanos - changedNanos > 0 && Math.min(nowNanos - startNanos, nowNanos - confirmed) < PROMISE_NANOS;
    }

    private void look() {
        long askedNanos = System.nanoTime();
        store.purgeMarks()
                .invoke(this::see)
                .onItem()
                .ignoreAsUni()
                .ifNoItem()
                .after(TIMEOUT)
                .fail()
                .invoke(() -> confirmedNanos = askedNanos)
                .subscribe()
                .with(read -> timers.schedule(INTERVAL, this::look), failure -> timers.schedule(INTERVAL, this::look));
    }

    private void see(CacheStore.PurgeMark seen) {
        String before = marks.put(seen.shard(), seen.mark());
        if (!seen.mark().equals(Objects.requireNonNullElse(before, ""))) {
            if (before != null) {
                fetcher.closeFlights();
            }
            changedNanos = System.nanoTime();
        }
    }
}
