package io.longpole.broker.connector;

import io.longpole.engine.time.AsyncSemaphore;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;

/**
 * The parts of the heap that replies may take while they arrive and are parsed, shared by all resources.
 *
 * <p>Small replies have bytes and parsers of their own, so they never queue behind large ones. A large reply reserves all
 * that it may need before it is read on, so no two can each hold a part and wait for the rest.
 */
public final class ReplyBudget {
    /** A reply of up to this size takes about a millisecond to map. */
    static final int SMALL_BYTES = 128 << 10;

    /** For memory, or for a parser. A call that waits longer fails. */
    static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    /** What a paused reply holds: its start, and what the connection had read before it stopped. */
    private static final int WAITING_BYTES = 256 << 10;

    /** One parse takes up to 30 MB, for the inflated reply and its longest text. Parses get a quarter of the heap. */
    private static final int HEAP_BYTES_PER_PARSE = 128 << 20;

    final AsyncSemaphore smallBytes;
    final AsyncSemaphore largeBytes;
    final AsyncSemaphore waitingReplies;
    final AsyncSemaphore smallParses;
    final AsyncSemaphore largeParses;

    private final long largeBytesOfOneResource;
    private final long maxWaiting;
    private final Scheduler scheduler;

    public ReplyBudget(long heapBytes, Scheduler scheduler) {
        int processors = Runtime.getRuntime().availableProcessors();
        this.scheduler = scheduler;
        this.largeBytesOfOneResource = Math.max(HttpReply.MAX_BYTES, heapBytes / 16);
        this.smallBytes = new AsyncSemaphore(heapBytes / 16, scheduler);
        this.largeBytes = new AsyncSemaphore(2 * largeBytesOfOneResource, scheduler);
        this.maxWaiting = heapBytes / 8 / WAITING_BYTES;
        this.waitingReplies = new AsyncSemaphore(maxWaiting, scheduler);
        this.smallParses = new AsyncSemaphore(processors, scheduler);
        this.largeParses =
                new AsyncSemaphore(Math.max(1, Math.min(processors, heapBytes / HEAP_BYTES_PER_PARSE)), scheduler);
    }

    /** For this process's heap. */
    public static ReplyBudget ofHeap(Scheduler scheduler) {
        return new ReplyBudget(Runtime.getRuntime().maxMemory(), scheduler);
    }

    /** One resource may take half of what large replies have, so that one that stalls does not hold up the others. */
    record Share(AsyncSemaphore largeBytes, AsyncSemaphore waitingReplies) {}

    Share newResourceShare() {
        return new Share(
                new AsyncSemaphore(largeBytesOfOneResource, scheduler), new AsyncSemaphore(maxWaiting / 2, scheduler));
    }
}
