package io.longpole.engine.time;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A semaphore that blocks no thread: callers queue in order, each for a limited time. Thread-safe. */
public final class AsyncSemaphore {
    private final Scheduler scheduler;
    private final Set<Waiter> queue = new LinkedHashSet<>();
    private long free;

    private record Waiter(int permits, CompletableFuture<Boolean> isGranted) {}

    public AsyncSemaphore(long permits, Scheduler scheduler) {
        this.free = permits;
        this.scheduler = scheduler;
    }

    /** Takes the permits if that needs no waiting. */
    public synchronized boolean tryAcquire(int permits) {
        boolean isFree = queue.isEmpty() && permits <= free;
        if (isFree) {
            free -= permits;
        }
        return isFree;
    }

    /** Tells whether the permits were had in time. If so, they must be released. */
    public CompletableFuture<Boolean> acquire(int permits, Duration timeout) {
        var waiter = new Waiter(permits, new CompletableFuture<>());
        synchronized (this) {
            if (tryAcquire(permits)) {
                return completedFuture(true);
            }
            queue.add(waiter);
        }
        Runnable cancel = scheduler.schedule(timeout, () -> {
            if (leave(waiter)) {
                waiter.isGranted().complete(false);
                // Those behind it may need fewer.
                release(0);
            }
        });
        return waiter.isGranted().whenComplete((taken, failure) -> cancel.run());
    }

    public void release(int permits) {
        // On a stack of its own: a long queue of calls that each end at once would otherwise overflow this one.
        grant(permits)
                .forEach(waiter -> scheduler.schedule(
                        Duration.ZERO, () -> waiter.isGranted().complete(true)));
    }

    private synchronized List<Waiter> grant(int released) {
        free += released;
        var granted = new ArrayList<Waiter>();
        for (Iterator<Waiter> waiters = queue.iterator(); waiters.hasNext(); waiters.remove()) {
            Waiter first = waiters.next();
            if (first.permits() > free) {
                break;
            }
            free -= first.permits();
            granted.add(first);
        }
        return granted;
    }

    private synchronized boolean leave(Waiter waiter) {
        return queue.remove(waiter);
    }
}
