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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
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

    private final AtomicBoolean isScheduled = new AtomicBoolean();
    private final AtomicLong hits = new AtomicLong();

    /** A count changes only while the map locks its key, so hits of different searches do not wait for each other. */
    private final Map<Key, Count> counts = new ConcurrentHashMap<>();

    private final Queue<Count> oldestFirst = new ConcurrentLinkedQueue<>();

    /** What makes two hits the same to the manager. */
    private record Key(
            ReplyKey reply, ResourceSet used, Optional<Duration> waitLimit, boolean isComparable, boolean mayStore) {}

    private static final class Count {
        final Key key;
        final List<RequestReport> first;
        final long firstMillis;
        int times;
        long lastMillis;
        long lastHit;

        Count(Key key, List<RequestReport> first, long firstMillis) {
            this.key = key;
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
        counts.compute(key, (same, known) -> {
            Count count = known == null ? begin(key, context, response) : known;
            count.times++;
            count.lastHit = hits.incrementAndGet();
            count.lastMillis = Math.max(count.lastMillis, context.startMillis());
            return count;
        });
        scheduleFlush();
    }

    private Count begin(Key key, RequestContext context, SearchResponse response) {
        var count = new Count(key, RequestReports.of(context, response.resources(), response), context.startMillis());
        oldestFirst.add(count);
        return count;
    }

    private void scheduleFlush() {
        if (!isScheduled.get() && !oldestFirst.isEmpty() && isScheduled.compareAndSet(false, true)) {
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
        isScheduled.set(false);
        flushSome();
        scheduleFlush();
    }

    /** In the order of their last hits, which is what a policy goes by. */
    private synchronized List<RequestReport> takeCounts(int least) {
        long dueMillis = scheduler.currentTimeMillis() - LONGEST_COUNT_MILLIS;
        var taken = new ArrayList<Count>();
        for (Count count = oldestFirst.peek(); count != null; count = oldestFirst.peek()) {
            if (taken.size() >= least && count.firstMillis > dueMillis && counts.size() <= MAX_COUNTS) {
                break;
            }
            counts.remove(oldestFirst.remove().key);
            taken.add(count);
        }
        taken.sort(Comparator.comparingLong(count -> count.lastHit));
        var reports = new ArrayList<RequestReport>();
        for (Count count : taken) {
            for (int left = count.times; left > 0; left -= RequestReport.MAX_TIMES) {
                int times = Math.min(left, RequestReport.MAX_TIMES);
                count.first.forEach(report -> reports.add(report.repeated(times, count.lastMillis)));
            }
        }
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
