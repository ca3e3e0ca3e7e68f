package io.longpole.engine.guard;

import io.longpole.engine.time.AsyncSemaphore;
import io.longpole.engine.time.Scheduler;
import java.util.concurrent.CompletableFuture;

/** Bounds the calls under way in this broker. Others queue. */
final class Bulkhead implements Guard {
    private final AsyncSemaphore slots;
    private final Guard next;

    Bulkhead(int concurrency, Scheduler scheduler, Guard next) {
        this.slots = new AsyncSemaphore(concurrency, scheduler);
        this.next = next;
    }

    @Override
    public CompletableFuture<CallResult> call(Invocation call) {
        return slots.acquire(1, call.queueTimeLeft())
                .thenCompose(hasSlot -> hasSlot
                        ? next.call(call).whenComplete((result, failure) -> slots.release(1))
                        : Guard.refuse("too many calls at once"));
    }
}
