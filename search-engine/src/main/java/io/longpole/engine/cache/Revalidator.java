package io.longpole.engine.cache;

import io.longpole.engine.entry.EntryReader;
import io.longpole.engine.request.KeyGroup;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Checks busy replies against the store shortly before the near cache stops trusting them, many in one round trip. Otherwise one
 * request for each would wait for Redis every second, at several times the cost of a hit. Nothing depends on it: a reply whose check
 * fails or is late is checked by its next request. Thread-safe.
 */
final class Revalidator {
    /** Few enough that the look-ups of searches do not queue behind them. */
    private static final int BATCH = 250;

    private final EntryReader entries;
    private final Scheduler scheduler;
    private final Duration interval;
    private final Queue<Check> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean isRunning = new AtomicBoolean();

    /** Is told the versions of a reply's entries, and when they were asked for. */
    interface Listener {
        void onVersions(Map<String, Long> versions, long askedNanos);
    }

    private record Check(List<KeyGroup> keys, Listener listener) {}

    Revalidator(EntryReader entries, Scheduler scheduler, Duration interval) {
        this.entries = entries;
        this.scheduler = scheduler;
        this.interval = interval;
    }

    void checkSoon(List<KeyGroup> keys, Listener listener) {
        waiting.add(new Check(keys, listener));
        scheduleBatch();
    }

    private void scheduleBatch() {
        if (!waiting.isEmpty() && isRunning.compareAndSet(false, true)) {
            scheduler.schedule(interval, this::checkBatch);
        }
    }

    private void checkBatch() {
        long askedNanos = scheduler.nanoTime();
        var batch = new ArrayList<CompletableFuture<Void>>();
        while (batch.size() < BATCH && !waiting.isEmpty()) {
            Check check = waiting.remove();
            batch.add(
                    entries.readVersions(check.keys).thenAccept(found -> check.listener.onVersions(found, askedNanos)));
        }
        var unused = CompletableFuture.allOf(batch.toArray(CompletableFuture<?>[]::new))
                .whenComplete((checked, failure) -> {
                    if (failure == null && batch.size() == BATCH) {
                        checkBatch();
                    } else {
                        isRunning.set(false);
                        scheduleBatch();
                    }
                });
    }
}
