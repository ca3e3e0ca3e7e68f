package io.longpole.broker.fanout;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Threads for packing, unpacking and rendering large answers, which on an event loop would hold up other requests. */
@Singleton
public class Workers {
    /** Up to this much text takes a few milliseconds, and is better handled on the spot. */
    public static final int MAX_INLINE_BYTES = 256 << 10;

    /** More threads would finish no sooner, and each holds a few copies of its answer. */
    private final Executor threads =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), task -> {
                var thread = new Thread(task, "large-answers");
                thread.setDaemon(true);
                return thread;
            });

    /** Ordinary work is done at once. For large work, the future completes on the caller's event loop. */
    public <T> CompletableFuture<T> run(boolean isLarge, Supplier<T> work) {
        if (!isLarge) {
            return CompletableFuture.completedFuture(work.get());
        }
        Context caller = Vertx.currentContext();
        CompletableFuture<T> done = CompletableFuture.supplyAsync(work, threads);
        return caller == null
                ? done
                : Future.fromCompletionStage(done, caller).toCompletionStage().toCompletableFuture();
    }
}
