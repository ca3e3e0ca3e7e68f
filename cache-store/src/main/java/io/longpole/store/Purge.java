package io.longpole.store;

import io.longpole.engine.store.QueryId;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** One purge. It goes on past a shard that fails, tells the brokers in any case, and only then reports the failure. */
final class Purge {
    private static final Script PURGE = Script.of("calls", "remove", "purge");
    private static final Script PURGED = Script.of("purged");
    private static final int PAGE = 100;

    private final Shards shards;
    private final String idPrefix;
    private final String resource;
    private final AtomicLong removed = new AtomicLong();
    private final AtomicInteger purgedShards = new AtomicInteger();
    private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();

    Purge(Shards shards, Optional<String> text, Optional<String> resource) {
        this.shards = shards;
        this.idPrefix = text.map(QueryId::prefixOf).orElse("");
        this.resource = resource.orElse("");
    }

    /** Returns how many entries were removed. */
    Uni<Long> run() {
        Uni<Void> purged =
                idPrefix.isEmpty() ? shards.onEach(this::purge).onItem().ignoreAsUni() : purge(shards.of(idPrefix));
        return purged.eventually(this::mark).chain(this::outcome);
    }

    private Uni<Void> purge(Shard shard) {
        var next = new AtomicReference<>("[" + idPrefix);
        return Multi.createBy()
                .repeating()
                .uni(() -> shard.run(PURGE, List.of(idPrefix, next.get(), PAGE, resource))
                        .invoke(page -> {
                            removed.addAndGet(page.get(0).toLong());
                            next.set("(" + page.get(1));
                        }))
                .whilst(page -> !page.get(1).toString().isEmpty())
                .onItem()
                .ignoreAsUni()
                .invoke(purgedShards::incrementAndGet)
                .onFailure()
                .invoke(failures::add)
                .onFailure()
                .recoverWithNull();
    }

    /** One mark is enough, since a broker trusts its near cache only while it can read them all. */
    private Uni<Void> mark() {
        String mark = Shard.randomToken();
        var refusals = new ConcurrentLinkedQueue<Throwable>();
        List<Uni<Response>> marked = shards.leading().stream()
                .map(shard -> shard.run(PURGED, List.of(mark))
                        .onFailure()
                        .invoke(refusals::add)
                        .onFailure()
                        .recoverWithNull())
                .toList();
        return Uni.join()
                .all(marked)
                .andFailFast()
                .chain(() -> refusals.size() == marked.size() && failures.isEmpty()
                        ? Uni.createFrom().failure(refusals.element())
                        : Uni.createFrom().voidItem());
    }

    private Uni<Long> outcome() {
        Throwable first = failures.peek();
        if (first == null) {
            return Uni.createFrom().item(removed.get());
        }
        if (purgedShards.get() == 0 && removed.get() == 0) {
            return Uni.createFrom().failure(first);
        }
        String message = "the purge is incomplete, so repeat it: it removed %d entries, but %d of %d shards failed: %s"
                .formatted(removed.get(), failures.size(), failures.size() + purgedShards.get(), first.getMessage());
        return Uni.createFrom().failure(new IllegalStateException(message, first));
    }
}
