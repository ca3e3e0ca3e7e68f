package io.longpole.store;

import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.FillLock;
import io.longpole.engine.store.LockRequest;
import io.longpole.engine.store.LockResult;
import io.longpole.engine.store.LockResults;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.StoredEntry;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lets the brokers that miss one entry share one call. The first takes a lock and calls; the others ask again until the
 * entry is stored, the lock shows an outcome, or it lapses because its holder has died and one of them takes over.
 *
 * <p>A lock's token is the version that its entry will have, so {@link CacheStore#write} gives it up in the same step.
 */
final class FetchLocks {
    private static final Script CLAIM = Script.of("calls", "suspensions", "claim");
    private static final Script LOCK = Script.of("calls", "lock");

    private final Shards shards;

    FetchLocks(Shards shards) {
        this.shards = shards;
    }

    /** Asks about several entries of one query, in one round trip. */
    Uni<LockResults> claim(QueryId query, List<LockRequest> requests) {
        var arguments = new ArrayList<Object>(List.of(query.value(), FillLock.LIFETIME.toMillis()));
        for (LockRequest request : requests) {
            arguments.addAll(List.of(
                    request.lock().resource(),
                    request.lock().fingerprint(),
                    Long.toHexString(request.seenVersion()),
                    request.isShared() ? Long.toHexString(request.lock().version()) : "",
                    request.awaited(),
                    request.caller().settings(),
                    request.caller().identity()));
        }
        return shards.checked(shards.of(query).run(CLAIM, arguments))
                .map(reply -> new LockResults(
                        new CallStart(reply.get(0).toLong(), System.nanoTime()),
                        IntStream.range(0, requests.size())
                                .mapToObj(i -> resultOf(requests.get(i).lock().resource(), reply.get(i + 1)))
                                .toList()));
    }

    Uni<Void> renew(FillLock lock) {
        return act("renew", lock, FillLock.LIFETIME.toMillis());
    }

    /** Shows the answer to other brokers while its own request still waits for other resources, at most this long. */
    Uni<Void> show(FillLock lock, StoredEntry entry, Duration untilWritten) {
        return act(
                "show",
                lock,
                untilWritten.plus(FillLock.LIFETIME).toMillis(),
                EntryHeaders.encode(entry.header()),
                entry.body());
    }

    /** Gives up the lock, and tells those who waited why there is no answer. */
    Uni<Void> fail(FillLock lock, String failure) {
        return act("fail", lock, failure);
    }

    /** Gives up the lock, and hands those who waited an answer that was not stored. */
    Uni<Void> give(FillLock lock, StoredEntry entry) {
        return act("give", lock, EntryHeaders.encode(entry.header()), entry.body());
    }

    private Uni<Void> act(String action, FillLock lock, Object... more) {
        var arguments = new ArrayList<Object>(List.of(
                action, lock.query().value(), lock.resource(), lock.fingerprint(), Long.toHexString(lock.version())));
        Collections.addAll(arguments, more);
        return shards.checked(shards.of(lock.query()).run(LOCK, arguments)).replaceWithVoid();
    }

    private static LockResult resultOf(String resource, Response words) {
        return switch (words.get(0).toString()) {
            case "busy" -> new LockResult.Busy(words.get(1).toString());
            case "failed" -> new LockResult.Failed(words.get(1).toString());
            case "suspended" ->
                new LockResult.Suspended(
                        SharedSuspensions.decode(words.get(1), words.get(2)),
                        words.get(3).toInteger() == 1);
            case "answered" ->
                EntryHeaders.decode(resource, words.get(1).toString())
                        .<LockResult>map(header -> new LockResult.Answered(new StoredEntry(
                                header, ByteBuffer.wrap(words.get(2).toBytes()))))
                        .orElseGet(LockResult.Granted::new);
            default -> new LockResult.Granted();
        };
    }
}
