package io.longpole.store;

import static java.util.stream.Collectors.joining;

import io.longpole.core.policy.Aging;
import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RequestReport;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.buffer.Buffer;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One manager's hold on one shard: {@link #acquire} a snapshot, then alternate {@link #read} and {@link #startEviction}.
 *
 * <p>The snapshot and the events after it add up to exactly the shard's content. Where that can no longer be promised,
 * because another manager took the lease or events were lost to a trimmed stream, a flush or a failover, a call throws {@link
 * OutOfStepException} and the manager starts again from {@link #acquire}.
 *
 * <p>In a backlog, Redis deletes one batch's victims while the manager works on the next. At most one
 * deletion is under way, and its reply is checked before another is sent.
 *
 * <p>The methods block, and belong to one thread.
 */
public final class ShardLease {
    static final long LEASE_MILLIS = 5_000;

    private static final Script ACQUIRE = Script.of("acquire");
    private static final Script SCAN = Script.of("scan");
    private static final Script EVICT = Script.of("remove", "evict");
    private static final Script RENEW = Script.of("renew");
    private static final Script NOTE = Script.of("note");
    private static final Script RELEASE = Script.of("release");
    private static final Duration REDIS_TIMEOUT = Duration.ofSeconds(5);
    private static final int SCAN_PAGE = 200;
    private static final int VICTIM_BATCH = 500;

    /** Sorts after every query id. */
    private static final String END = "~";

    private final Shard shard;
    private final EventFetcher fetcher;
    private final EventReader reader = new EventReader();
    private final String token = Shard.randomToken();

    /**
     * Brokers go on writing while the snapshot is read, so each page is true at its own sequence number, here under the
     * page's last id. An event is passed on only if it came after the page that holds its query.
     */
    private final NavigableMap<String, Long> pageSequences = new TreeMap<>();

    private String epoch = "";
    private long sequence;
    private String eventId = "";
    private long sequenceInRedis;
    private String agingMark = "";
    private String evictionMark = "";
    private @Nullable Deletion underWay;

    /** A script that has been sent, and the last event that had been read by then. */
    private record Deletion(CompletableFuture<Response> reply, long sequence) {}

    ShardLease(Shard shard) {
        this.shard = shard;
        this.fetcher = new EventFetcher(shard, REDIS_TIMEOUT);
    }

    public boolean isHeldByAnother() {
        Response holder = await(shard.send(Request.cmd(Command.GET, shard.key("lease"))));
        return holder != null && !holder.toString().equals(token);
    }

    /**
     * Takes the lease, publishes the capacity to the brokers, and reads the shard.
     *
     * @param policy names all that gives the aging its meaning; the aging kept under another name is dropped
     * @return empty if another manager holds the lease
     */
    public Optional<Snapshot> acquire(String policy, Capacity capacity) {
        abandonCommands();
        Response start =
                await(shard.run(ACQUIRE, List.of(token, LEASE_MILLIS, policy, capacity.amount(), capacity.unit())));
        if (start == null) {
            return Optional.empty();
        }
        epoch = start.get(0).toString();
        sequence = start.get(1).toLong();
        sequenceInRedis = sequence;
        eventId = start.get(2).toString();
        evictionMark = start.get(4).toString();
        String aging = start.get(3).toString();
        agingMark = aging.split(" ", -1)[0];
        return Optional.of(new Snapshot(decodeAging(aging), scan()));
    }

    private List<Snapshot.Row> scan() {
        pageSequences.clear();
        var rows = new PackedRows();
        String last = "";
        do {
            Response page = whileLeased(SCAN, List.of(last.isEmpty() ? "-" : "(" + last, SCAN_PAGE));
            last = page.get(1).toString();
            pageSequences.put(last.isEmpty() ? END : last, page.get(0).toLong());
            for (Response row : page.get(2)) {
                rows.add(new Snapshot.Row(
                        new QueryId(row.get(0).toString()),
                        row.get(1).toLong(),
                        row.get(2).toLong(),
                        EventReader.names(row.get(3).toString()),
                        decodeAging(row.get(4).toString()),
                        EntryHeaders.decodeAll(row.get(5).toString())));
            }
        } while (!last.isEmpty());
        return rows;
    }

    /** The next events, or none if none came in time or within a second. */
    public List<Event> read(Duration wait) {
        Optional<Response> items = fetcher.takePrefetched(eventId);
        if (items.isEmpty()) {
            awaitEviction();
            items = fetcher.fetch(eventId, wait);
        }
        if (items.isEmpty()) {
            if (sequenceInRedis > sequence) {
                throw new OutOfStepException("events are missing from the end of the stream");
            }
            return List.of();
        }
        var events = new ArrayList<Event>();
        int requests = 0;
        for (Response item : items.get()) {
            // So that the lease is renewed in time.
            if (requests >= RequestReport.MAX_TIMES) {
                break;
            }
            Map<String, String> fields = fieldsOf(item.get(1));
            if (!epoch.equals(fields.get("e")) || !Long.toString(sequence + 1).equals(fields.get("n"))) {
                throw new OutOfStepException("there is a gap in the stream");
            }
            sequence++;
            eventId = item.get(0).toString();
            if (sequence
                    > pageSequences.ceilingEntry(fields.getOrDefault("q", "")).getValue()) {
                Optional<Event> event = reader.read(fields);
                event.ifPresent(events::add);
                requests += event.orElse(null) instanceof Event.Requested request ? request.times() : 1;
            }
        }
        return events;
    }

    /** An eviction from its start to its end. */
    void evict(Eviction eviction) {
        startEviction(eviction);
        awaitEviction();
    }

    /**
     * Deletes the victims and renews the lease, so it is called often even when there are none. It returns while Redis deletes the last
     * of them. A failure is then thrown by the next eviction, by {@link #awaitEviction}, or by a {@link #read} that finds no backlog.
     */
    public void startEviction(Eviction eviction) {
        List<Eviction.Victim> victims = eviction.victims();
        int from = 0;
        do {
            int to = Math.min(victims.size(), from + VICTIM_BATCH);
            var arguments = new ArrayList<Object>(List.of(
                    encodeAging(eviction.aging()),
                    epoch,
                    sequence,
                    eventId,
                    to == victims.size() ? eviction.entries() : "",
                    eviction.bytes()));
            victims.subList(from, to).forEach(victim -> arguments.addAll(encode(victim)));
            awaitEviction();
            underWay = new Deletion(RedisStore.send(asHolder(EVICT, arguments)), sequence);
            from = to;
        } while (from < victims.size());
    }

    /** Returns once Redis has carried out every eviction that was started. */
    public void awaitEviction() {
        Deletion deletion = underWay;
        if (deletion == null) {
            return;
        }
        underWay = null;
        Response position = ifLeased(Uni.createFrom().completionStage(deletion.reply()));
        sequenceInRedis = position.get(1).toLong();
        if (!epoch.equals(position.get(0).toString())
                || sequenceInRedis < deletion.sequence()
                || !evictionMark.equals(position.get(2).toString())) {
            throw new OutOfStepException("Redis has lost data");
        }
        evictionMark = position.get(3).toString();
    }

    /** A deletion that arrived later would change a new snapshot, or renew a released lease. Its outcome no longer matters. */
    private void abandonCommands() {
        fetcher.discardPrefetched();
        Deletion deletion = underWay;
        underWay = null;
        if (deletion != null) {
            await(Uni.createFrom().completionStage(deletion.reply()).onFailure().recoverWithNull());
        }
    }

    /** Keeps renewing the lease during work that may outlast it, or two managers would take it from each other. */
    public <T> T holdDuring(Supplier<T> work) {
        Cancellable renewals = Multi.createFrom()
                .ticks()
                .every(Duration.ofMillis(LEASE_MILLIS / 5))
                .onOverflow()
                .drop()
                .onItem()
                .transformToUniAndConcatenate(tick -> shard.run(RENEW, List.of(token, LEASE_MILLIS))
                        .onFailure()
                        .recoverWithNull())
                .subscribe()
                .with(renewed -> {});
        try {
            return work.get();
        } finally {
            renewals.cancel();
        }
    }

    /** Leaves a note for other managers, present or future, unless Redis is full. */
    public void writeNote(String name, Buffer content) {
        whileLeased(NOTE, List.of(name, content));
    }

    public Optional<Buffer> readNote(String name) {
        return shard.note(name).await().atMost(REDIS_TIMEOUT);
    }

    /** Gives up the lease, if it is held. */
    public void release() {
        abandonCommands();
        await(shard.run(RELEASE, List.of(token)));
    }

    private Response whileLeased(Script script, List<?> arguments) {
        return ifLeased(asHolder(script, arguments));
    }

    private Uni<Response> asHolder(Script script, List<?> arguments) {
        var all = new ArrayList<Object>(List.of(token, LEASE_MILLIS));
        all.addAll(arguments);
        return shard.run(script, all);
    }

    private static Response ifLeased(Uni<Response> command) {
        Response reply = await(command);
        if (reply == null) {
            throw new OutOfStepException("the lease was lost");
        }
        return reply;
    }

    private static @Nullable Response await(Uni<Response> reply) {
        return reply.await().atMost(REDIS_TIMEOUT);
    }

    private String encodeAging(Aging aging) {
        return agingMark + aging.levels().stream().map(level -> " " + level).collect(joining());
    }

    private Aging decodeAging(String text) {
        String[] words = text.split(" ", -1);
        try {
            return words[0].equals(agingMark)
                    ? new Aging(
                            Arrays.stream(words).skip(1).map(Double::valueOf).toList())
                    : Aging.NONE;
        } catch (NumberFormatException e) {
            return Aging.NONE;
        }
    }

    private static List<String> encode(Eviction.Victim victim) {
        var versions = new StringJoiner(",");
        victim.versions().forEach((resource, version) -> versions.add(resource + " " + Long.toHexString(version)));
        return List.of(victim.query().value(), victim.survivor().orElse(""), versions.toString());
    }

    private static Map<String, String> fieldsOf(Response pairs) {
        var fields = new HashMap<String, String>();
        for (int i = 0; i + 1 < pairs.size(); i += 2) {
            fields.put(pairs.get(i).toString(), pairs.get(i + 1).toString());
        }
        return fields;
    }

    /** The manager's picture of the shard can no longer be trusted. */
    public static final class OutOfStepException extends RuntimeException {
        OutOfStepException(String reason) {
            super(reason);
        }
    }
}
