package io.longpole.store;

import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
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
public final class FetchLocks {
    /** A lock lapses after this long unless renewed. It is well under the usual wait, so waiters outlive a dead holder. */
    public static final Duration LIFETIME = Duration.ofMillis(1_500);

    private static final Script CLAIM = Script.of("calls", "suspensions", "claim");
    private static final Script LOCK = Script.of("calls", "lock");

    private final Shards shards;

    /** A broker's bid for one entry, which is a lock once it has been granted. */
    public record Lock(QueryId query, String resource, String fingerprint, long version) {}

    /**
     * What a broker lacks.
     *
     * @param isShared false if it will make a call of its own in any case, and only asks about suspensions
     * @param seenVersion of the entry that it has already found wanting, if any
     * @param awaited the holder that {@link Verdict.Busy} named last time, if any
     * @param caller in whose name the call would be made
     */
    public record Want(Lock lock, boolean isShared, long seenVersion, String awaited, SharedSuspensions.Scope caller) {}

    /** What a broker is to do about one entry. */
    public sealed interface Verdict {
        /** Make the call. */
        record Go() implements Verdict {}

        /** Another broker is calling: ask again soon. */
        record Busy(String holder) implements Verdict {}

        /** Another broker has got the answer. */
        record Answered(StoredEntry entry) implements Verdict {}

        /** The call that was awaited has failed, as its holder put it. */
        record Failed(String failure) implements Verdict {}

        /** The resource is not to be called for now, by anyone or in this caller's name. */
        record Suspended(SharedSuspensions.Notice notice, boolean isForEveryone) implements Verdict {}
    }

    /** The verdicts are in the order of the wants. */
    public record Ruling(CallStart start, List<Verdict> verdicts) {}

    public FetchLocks(Shards shards) {
        this.shards = shards;
    }

    /** Asks about several entries of one query, in one round trip. */
    public Uni<Ruling> claim(QueryId query, List<Want> wants) {
        var arguments = new ArrayList<Object>(List.of(query.value(), LIFETIME.toMillis()));
        for (Want want : wants) {
            arguments.addAll(List.of(
                    want.lock().resource(),
                    want.lock().fingerprint(),
                    Long.toHexString(want.seenVersion()),
                    want.isShared() ? Long.toHexString(want.lock().version()) : "",
                    want.awaited(),
                    want.caller().settings(),
                    want.caller().identity()));
        }
        return shards.checked(shards.of(query).run(CLAIM, arguments))
                .map(reply -> new Ruling(
                        new CallStart(reply.get(0).toLong(), System.nanoTime()),
                        IntStream.range(0, wants.size())
                                .mapToObj(i -> verdict(wants.get(i).lock().resource(), reply.get(i + 1)))
                                .toList()));
    }

    public Uni<Void> renew(Lock lock) {
        return act("renew", lock, LIFETIME.toMillis());
    }

    /** Shows the answer to other brokers while its own request still waits for other resources, at most this long. */
    public Uni<Void> show(Lock lock, StoredEntry entry, Duration untilWritten) {
        return act(
                "show",
                lock,
                untilWritten.plus(LIFETIME).toMillis(),
                entry.header().encode(),
                entry.body());
    }

    /** Gives up the lock, and tells those who waited why there is no answer. */
    public Uni<Void> fail(Lock lock, String failure) {
        return act("fail", lock, failure);
    }

    /** Gives up the lock, and hands those who waited an answer that was not stored. */
    public Uni<Void> give(Lock lock, StoredEntry entry) {
        return act("give", lock, entry.header().encode(), entry.body());
    }

    private Uni<Void> act(String action, Lock lock, Object... more) {
        var arguments = new ArrayList<Object>(List.of(
                action, lock.query().value(), lock.resource(), lock.fingerprint(), Long.toHexString(lock.version())));
        Collections.addAll(arguments, more);
        return shards.checked(shards.of(lock.query()).run(LOCK, arguments)).replaceWithVoid();
    }

    private static Verdict verdict(String resource, Response words) {
        return switch (words.get(0).toString()) {
            case "busy" -> new Verdict.Busy(words.get(1).toString());
            case "failed" -> new Verdict.Failed(words.get(1).toString());
            case "suspended" ->
                new Verdict.Suspended(
                        SharedSuspensions.Notice.decode(words.get(1), words.get(2)),
                        words.get(3).toInteger() == 1);
            case "answered" ->
                EntryHeader.decode(resource, words.get(1).toString())
                        .<Verdict>map(header -> new Verdict.Answered(
                                new StoredEntry(header, words.get(2).toBuffer())))
                        .orElseGet(Verdict.Go::new);
            default -> new Verdict.Go();
        };
    }
}
