package io.longpole.broker.http;

import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.time.Workers;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Renders an ordinary reply on the spot, and a large one on a worker thread, where it holds up no other request. */
@Singleton
class Renderer {
    private static final int MAX_INLINE_RESULTS = 500;

    private final Workers workers;

    Renderer(Workers workers) {
        this.workers = workers;
    }

    /** The future of an ordinary reply is complete at once. */
    <T> CompletableFuture<T> render(SearchResponse reply, Supplier<T> rendering) {
        return workers.run(isLarge(reply), rendering);
    }

    static boolean isLarge(SearchResponse reply) {
        if (reply.results().size() > MAX_INLINE_RESULTS) {
            return true;
        }
        int bytes = 0;
        for (MergedResult result : reply.results()) {
            bytes += result.packed().bytes();
        }
        return bytes > Workers.MAX_INLINE_BYTES;
    }
}
