package io.longpole.broker.resource;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.fanout.Timers;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A semaphore that blocks no thread: callers queue in order, each for a limited time. Thread-safe. */
final class Slots {
    private final Timers timers;
    private final Set<Turn> queue = new LinkedHashSet<>();
    private int free;

    /** A place in the queue. */
    private record Turn(CompletableFuture<Boolean> isGranted) {}

    Slots(int count, Timers timers) {
        this.free = count;
        this.timers = timers;
    }

    /** Tells whether a slot was had in time. If so, it must be given back. */
    CompletableFuture<Boolean> take(Duration patience) {
        var turn = new Turn(new CompletableFuture<>());
        synchronized (this) {
            if (free > 0) {
                free--;
                return completedFuture(true);
            }
            queue.add(turn);
        }
        Runnable cancel = timers.schedule(patience, () -> {
            if (leave(turn)) {
                turn.isGranted().complete(false);
            }
        });
        return turn.isGranted().whenComplete((taken, failure) -> cancel.run());
    }

    void giveBack() {
        // On a stack of its own: a long queue of calls that each end at once would otherwise overflow this one.
        next().ifPresent(turn ->
                timers.schedule(Duration.ZERO, () -> turn.isGranted().complete(true)));
    }

    private synchronized Optional<Turn> next() {
        Optional<Turn> first = queue.stream().findFirst();
        first.ifPresentOrElse(queue::remove, () -> free++);
        return first;
    }

    private synchronized boolean leave(Turn turn) {
        return queue.remove(turn);
    }
}
