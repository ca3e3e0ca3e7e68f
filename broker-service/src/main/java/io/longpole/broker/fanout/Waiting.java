package io.longpole.broker.fanout;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Decides when a reply leaves: as soon as each call has either ended or used up its own wait. It never cancels a call,
 * so one that overran its wait may still make the reply while another is awaited, and can be cached if it does not.
 *
 * <p>It holds no thread and no state of its own. Calls and timers may end on any thread, and the returned future
 * completes, once, on the thread of whichever was last.
 */
public final class Waiting {
    /** A call, and for how long it may hold up the reply. */
    public record Wait(CompletableFuture<?> call, Duration limit) {}

    private Waiting() {}

    public static CompletableFuture<Void> forAll(List<Wait> waits, Timers timers) {
        return CompletableFuture.allOf(
                waits.stream().map(wait -> forOne(wait, timers)).toArray(CompletableFuture<?>[]::new));
    }

    private static CompletableFuture<Boolean> forOne(Wait wait, Timers timers) {
        var over = new CompletableFuture<Boolean>();
        Runnable cancelTimer = timers.schedule(wait.limit(), () -> over.complete(false));
        var unused = wait.call().whenComplete((value, failure) -> {
            cancelTimer.run();
            over.complete(true);
        });
        return over;
    }
}
