package io.longpole.broker.api;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.merge.MergedResult;
import io.longpole.broker.search.Reply;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Renders an ordinary reply on the spot, and a large one on a worker thread, where it holds up no other request. */
@Singleton
class Renderer {
    // Up to these, the slowest format takes a few milliseconds with its compression.
    private static final int MAX_INLINE_RESULTS = 500;
    static final int MAX_INLINE_BYTES = 256 << 10;

    /** More threads would finish no sooner, and each holds a few copies of its reply. */
    private final Executor workers =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), task -> {
                var thread = new Thread(task, "render");
                thread.setDaemon(true);
                return thread;
            });

    /** The future of an ordinary reply is complete at once. That of a large one completes on a worker. */
    <T> CompletableFuture<T> render(Reply reply, Supplier<T> rendering) {
        return isLarge(reply) ? CompletableFuture.supplyAsync(rendering, workers) : completedFuture(rendering.get());
    }

    static boolean isLarge(Reply reply) {
        if (reply.results().size() > MAX_INLINE_RESULTS) {
            return true;
        }
        int bytes = 0;
        for (MergedResult result : reply.results()) {
            bytes += result.packed().packedBytes();
        }
        return bytes > MAX_INLINE_BYTES;
    }
}
