package io.longpole.store;

import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a shard's stream in batches. A full batch means a backlog, so the next one is then fetched ahead, while the caller
 * works on this one. It belongs to one thread.
 */
final class EventFetcher {
    static final int BATCH = 500;

    private static final long LONGEST_BLOCK_MILLIS = 1_000;

    private final String key;
    private final Function<Request, Uni<Response>> sender;
    private final Duration timeout;
    private @Nullable Prefetch prefetch;

    private record Prefetch(String afterId, CompletableFuture<Response> reply) {}

    EventFetcher(Shard shard, Duration timeout) {
        this.key = shard.key("events");
        this.sender = shard.blockingSender();
        this.timeout = timeout;
    }

    /** The items after this id, if they were fetched ahead. Empty says nothing of what the stream holds now. */
    Optional<Response> takePrefetched(String afterId) {
        Prefetch taken = prefetch;
        prefetch = null;
        return taken != null && taken.afterId().equals(afterId)
                ? itemsOf(Uni.createFrom().completionStage(taken.reply()))
                : Optional.empty();
    }

    /** The items after this id; empty if none came in time or within a second. */
    Optional<Response> fetch(String afterId, Duration wait) {
        long millis = Math.min(Math.max(1, wait.toMillis()), LONGEST_BLOCK_MILLIS);
        return itemsOf(
                sender.apply(Request.cmd(Command.XREAD, "COUNT", BATCH, "BLOCK", millis, "STREAMS", key, afterId)));
    }

    void discardPrefetched() {
        prefetch = null;
    }

    private Optional<Response> itemsOf(Uni<Response> reply) {
        Response streams = reply.await().atMost(timeout);
        if (streams == null) {
            return Optional.empty();
        }
        Response items = streams.get(0).get(1);
        if (items.size() == BATCH) {
            String lastId = items.get(BATCH - 1).get(0).toString();
            Request next = Request.cmd(Command.XREAD, "COUNT", BATCH, "STREAMS", key, lastId);
            prefetch = new Prefetch(lastId, RedisStore.send(sender.apply(next)));
        }
        return Optional.of(items);
    }
}
