package io.longpole.engine.cache;

import io.longpole.core.policy.ResourceSet;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.RequestReports;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.Store;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;

/**
 * Tells the manager of requests that stored nothing, without making them wait. Thread-safe.
 *
 * <p>Full hits are counted by search and reported ten times a second, so that even a hot query makes few events. One batch is
 * under way at a time, so a quiet broker reports at once and a busy one in bulk. What does not fit the queue, or fails, is
 * dropped and counted.
 */
public final class HitReporter {
    private static final Duration INTERVAL = Duration.ofMillis(100);
    private static final int QUEUE_LENGTH = 10_000;
    private static final int BATCH = 200;

    private final Store store;
    private final Scheduler scheduler;
    private final BlockingQueue<RequestReport> queue = new ArrayBlockingQueue<>(QUEUE_LENGTH);
    private final AtomicBoolean sending = new AtomicBoolean();
    private final LongAdder dropped = new LongAdder();

    /** In the order of their last hits, which is what a policy goes by. */
    private final Map<Key, Count> counts = new LinkedHashMap<>(16, 0.75f, true);

    private boolean isScheduled;

    /** What makes two hits the same to the manager. */
    private record Key(
            NearCache.Key reply,
            ResourceSet used,
            Optional<Duration> waitLimit,
            boolean isComparable,
            boolean mayStore) {}

    private static final class Count {
        final List<RequestReport> first;
        int times;
        long lastMillis;

        Count(List<RequestReport> first) {
            this.first = first;
        }
    }

    public HitReporter(Store store, Scheduler scheduler) {
        this.store = store;
        this.scheduler = scheduler;
    }

    public void countFullHit(RequestContext context, SearchResponse response) {
        var key = new Key(
                new NearCache.Key(context),
                response.usedPlaces(),
                context.request().waitLimit(),
                context.isComparable(),
                context.request().mayStore());
        if (!countAgain(key, context)) {
            // Outside the lock, since it may hash several keys.
            countFirst(key, context, new Count(RequestReports.of(context, response.resources(), response)));
        }
    }

    private synchronized void countFirst(Key key, RequestContext context, Count first) {
        counts.putIfAbsent(key, first);
        countAgain(key, context);
    }

    private synchronized boolean countAgain(Key key, RequestContext context) {
        Count count = counts.get(key);
        if (count == null) {
            return false;
        }
        count.times++;
        count.lastMillis = Math.max(count.lastMillis, context.startMillis());
        if (!isScheduled) {
            isScheduled = true;
            scheduler.schedule(INTERVAL, this::flushOnTime);
        }
        return true;
    }

    /** Reports what has been counted so far. A miss does, so that the policy knows of earlier hits before it evicts. */
    public void flush() {
        report(takeCounts());
    }

    public void report(List<RequestReport> requests) {
        for (RequestReport request : requests) {
            if (!queue.offer(request)) {
                dropped.add(request.times());
            }
        }
        send();
    }

    public long dropped() {
        return dropped.sum();
    }

    public boolean isIdle() {
        return queue.isEmpty() && !sending.get();
    }

    private void flushOnTime() {
        synchronized (this) {
            isScheduled = false;
        }
        flush();
    }

    private synchronized List<RequestReport> takeCounts() {
        var reports = new ArrayList<RequestReport>();
        counts.values()
                .forEach(count ->
                        count.first.forEach(report -> reports.add(report.repeated(count.times, count.lastMillis))));
        counts.clear();
        return reports;
    }

    private void send() {
        if (queue.isEmpty() || !sending.compareAndSet(false, true)) {
            return;
        }
        var batch = new ArrayList<RequestReport>();
        queue.drainTo(batch, BATCH);
        var unused = store.report(batch).whenComplete((sent, failure) -> {
            if (failure != null) {
                batch.forEach(request -> dropped.add(request.times()));
            }
            sending.set(false);
            send();
        });
    }
}
