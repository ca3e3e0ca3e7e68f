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
import java.util.Comparator;
import java.util.Iterator;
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
 * <p>Full hits are counted by search and reported ten times a second, so that even a hot query makes few events. Where thousands
 * of searches are hit in a second, each is counted for up to three seconds, since an event costs more than a hit. One batch is
 * under way at a time, so a quiet broker reports at once and a busy one in bulk. What does not fit the queue, or fails, is
 * dropped and counted.
 */
public final class HitReporter {
    private static final Duration INTERVAL = Duration.ofMillis(100);
    private static final int QUEUE_LENGTH = 40_000;
    private static final int BATCH = 200;

    /** How many counts one flush reports, besides those that are too old or too many. */
    private static final int USUAL_FLUSH = 100;

    private static final long LONGEST_COUNT_MILLIS = 3_000;
    private static final int MAX_COUNTS = 20_000;

    private final Store store;
    private final Scheduler scheduler;
    private final BlockingQueue<RequestReport> queue = new ArrayBlockingQueue<>(QUEUE_LENGTH);
    private final AtomicBoolean sending = new AtomicBoolean();
    private final LongAdder dropped = new LongAdder();

    /** The oldest first. */
    private final Map<Key, Count> counts = new LinkedHashMap<>();

    private long hits;
    private boolean isScheduled;

    /** What makes two hits the same to the manager. */
    private record Key(
            ReplyKey reply, ResourceSet used, Optional<Duration> waitLimit, boolean isComparable, boolean mayStore) {}

    private static final class Count {
        final List<RequestReport> first;
        final long firstMillis;
        int times;
        long lastMillis;
        long lastHit;

        Count(List<RequestReport> first, long firstMillis) {
            this.first = first;
            this.firstMillis = firstMillis;
        }
    }

    public HitReporter(Store store, Scheduler scheduler) {
        this.store = store;
        this.scheduler = scheduler;
    }

    public void countFullHit(RequestContext context, SearchResponse response) {
        var key = new Key(
                ReplyKey.of(context),
                response.usedPlaces(),
                context.request().waitLimit(),
                context.isComparable(),
                context.request().mayStore());
        if (!countAgain(key, context)) {
            // Outside the lock, since it may hash several keys.
            countFirst(
                    key,
                    context,
                    new Count(RequestReports.of(context, response.resources(), response), context.startMillis()));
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
        count.lastHit = ++hits;
        count.lastMillis = Math.max(count.lastMillis, context.startMillis());
        scheduleFlush();
        return true;
    }

    private synchronized void scheduleFlush() {
        if (!isScheduled && !counts.isEmpty()) {
            isScheduled = true;
            scheduler.schedule(INTERVAL, this::flushOnTime);
        }
    }

    /** Reports all that has been counted so far. */
    public void flush() {
        report(takeCounts(Integer.MAX_VALUE));
    }

    /** Reports the oldest counts, which are mostly all. A miss does, so that the policy knows of earlier hits before it evicts. */
    public void flushSome() {
        report(takeCounts(USUAL_FLUSH));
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
        flushSome();
        scheduleFlush();
    }

    /** In the order of their last hits, which is what a policy goes by. */
    private synchronized List<RequestReport> takeCounts(int least) {
        long dueMillis = scheduler.currentTimeMillis() - LONGEST_COUNT_MILLIS;
        var taken = new ArrayList<Count>();
        for (Iterator<Count> oldest = counts.values().iterator(); oldest.hasNext(); ) {
            Count count = oldest.next();
            if (taken.size() >= least && count.firstMillis > dueMillis && counts.size() <= MAX_COUNTS) {
                break;
            }
            taken.add(count);
            oldest.remove();
        }
        taken.sort(Comparator.comparingLong(count -> count.lastHit));
        var reports = new ArrayList<RequestReport>();
        taken.forEach(
                count -> count.first.forEach(report -> reports.add(report.repeated(count.times, count.lastMillis))));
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
