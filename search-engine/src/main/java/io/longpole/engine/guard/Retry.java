package io.longpole.engine.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;

/** Repeats a call after a growing pause, where its failure makes that safe and its timeout leaves room. */
final class Retry implements Guard {
    private static final long FIRST_PAUSE_MILLIS = 50;

    private final int maxRetries;
    private final Scheduler scheduler;
    private final Guard next;

    Retry(int maxRetries, Scheduler scheduler, Guard next) {
        this.maxRetries = maxRetries;
        this.scheduler = scheduler;
        this.next = next;
    }

    @Override
    public CompletableFuture<CallResult> call(Invocation call) {
        return attempt(call, 0);
    }

    private CompletableFuture<CallResult> attempt(Invocation call, int retries) {
        return next.call(call).thenCompose(result -> {
            if (!(result instanceof CallResult.Failed failed && failed.isSafeToRetry()) || retries == maxRetries) {
                return completedFuture(result);
            }
            long least = FIRST_PAUSE_MILLIS << retries;
            Duration pause = Duration.ofMillis(ThreadLocalRandom.current().nextLong(least, 2 * least));
            return pause.compareTo(call.timeLeft()) >= 0
                    ? completedFuture(result)
                    : scheduler
                            .after(pause)
                            .thenCompose(over -> attempt(call, retries + 1))
                            // A retry that was not made says less than the failure before it.
                            .thenApply(again -> wasRefused(again) ? result : again);
        });
    }

    private static boolean wasRefused(CallResult result) {
        return result instanceof CallResult.Failed failed && failed.kind().isRefusal();
    }
}
