package io.longpole.engine.guard;

import io.longpole.engine.time.Scheduler;
import java.util.concurrent.CompletableFuture;

/** Holds each attempt back until the resource's rate allows it, or refuses it if that would take too long. */
final class RateLimiter implements Guard {
    private final SharedRate rate;
    private final Scheduler scheduler;
    private final Guard next;

    RateLimiter(SharedRate rate, Scheduler scheduler, Guard next) {
        this.rate = rate;
        this.scheduler = scheduler;
        this.next = next;
    }

    @Override
    public CompletableFuture<CallResult> call(Invocation call) {
        return rate.book(call.queueTimeLeft(), call.redis)
                .thenCompose(turn -> turn.isBooked()
                        ? scheduler.after(turn.delay()).thenCompose(due -> next.call(call))
                        : Guard.refuse("rate limit reached"));
    }
}
