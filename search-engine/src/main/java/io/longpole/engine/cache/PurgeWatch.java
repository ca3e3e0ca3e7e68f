package io.longpole.engine.cache;

import io.longpole.engine.store.Store;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Asks Redis four times a second whether there has been a purge. Unlike a subscription, this cannot miss one while a
 * connection is down, and it knows when it has last been sure. A purge may have reached any one of the marks alone, so
 * it is sure only when it has read them all.
 */
public final class PurgeWatch {
    private static final Duration INTERVAL = Duration.ofMillis(250);
    static final long PROMISE_NANOS = Duration.ofSeconds(1).toNanos();

    private final Store store;
    private final Scheduler scheduler;
    private final Runnable onPurge;
    private final Map<Integer, String> marks = new ConcurrentHashMap<>();

    /** When a mark was last seen to have changed. */
    private volatile long changedNanos;

    /** When the marks were last asked for and all came. It is written after the change that they showed. */
    private volatile long confirmedNanos;

    public PurgeWatch(Store store, Scheduler scheduler, Runnable onPurge) {
        this.store = store;
        this.scheduler = scheduler;
        this.onPurge = onPurge;
        this.changedNanos = scheduler.nanoTime();
        this.confirmedNanos = changedNanos;
    }

    public void start() {
        long askedNanos = scheduler.nanoTime();
        var unused = store.readPurgeMarks(this::see)
                .thenRun(() -> confirmedNanos = askedNanos)
                .whenComplete((read, failure) -> scheduler.schedule(INTERVAL, this::start));
    }

    /** Whether what a request of that moment read is free of any purge that is more than a second old. */
    boolean vouchesFor(long startNanos, long nowNanos) {
        return hasMissedNoneSince(startNanos, nowNanos) && startNanos - changedNanos > 0;
    }

    /** Whether it has seen each purge since that moment that is more than a second old. */
    public boolean hasMissedNoneSince(long startNanos, long nowNanos) {
        return Math.min(nowNanos - startNanos, nowNanos - confirmedNanos) < PROMISE_NANOS;
    }

    private void see(int shard, String mark) {
        String before = marks.put(shard, mark);
        if (!mark.equals(Objects.requireNonNullElse(before, ""))) {
            if (before != null) {
                onPurge.run();
            }
            changedNanos = scheduler.nanoTime();
        }
    }
}
