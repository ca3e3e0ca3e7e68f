package io.longpole.store;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.flatMapping;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.StoredEntry;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The shared cache. No method blocks, and any thread may call them.
 *
 * <p>Every change is one script on one shard, which also appends an event to that shard's stream. So the manager hears
 * of all changes but its own, in the order in which they happened.
 */
public final class CacheStore {
    private static final Script WRITE = Script.of("calls", "write");
    private static final Script REPORT = Script.of("report");
    private static final Script USAGE = Script.of("usage");
    private static final Script CHOOSE = Script.of("choose");

    private final Shards shards;
    private final Capacity capacity;

    /** A shard's copy of what changes at the end of each purge. It is empty if the shard has seen none. */
    public record PurgeMark(int shard, String mark) {}

    /** The capacity limits writes until a manager has published its own. */
    public CacheStore(Shards shards, Capacity capacity) {
        this.shards = shards;
        this.capacity = capacity;
    }

    /** It changes with a reshard. */
    public int shardCount() {
        return shards.count();
    }

    /** Reads a query's entries for some resources, in one round trip. Expired ones are among them, damaged ones not. */
    public Uni<Map<String, StoredEntry>> lookUp(QueryId query, List<String> resources) {
        Shard shard = shards.of(query);
        Request request = Request.cmd(Command.HMGET).arg(shard.keyOf(query));
        resources.forEach(resource -> request.arg("h:" + resource).arg("b:" + resource));
        return shards.checked(shard.send(request)).map(fields -> {
            var entries = new HashMap<String, StoredEntry>();
            for (int i = 0; i < resources.size(); i++) {
                Response header = fields.get(2 * i);
                Response body = fields.get(2 * i + 1);
                if (header != null && body != null) {
                    EntryHeaders.decode(resources.get(i), header.toString())
                            .ifPresent(read -> entries.put(
                                    read.resource(), new StoredEntry(read, ByteBuffer.wrap(body.toBytes()))));
                }
            }
            return entries;
        });
    }

    /** The versions of those entries. */
    public Uni<Map<String, Long>> readVersions(QueryId query, List<String> resources) {
        Shard shard = shards.of(query);
        Request request = Request.cmd(Command.HMGET).arg(shard.keyOf(query));
        resources.forEach(resource -> request.arg("h:" + resource));
        return shards.checked(shard.send(request)).map(fields -> {
            var versions = new HashMap<String, Long>();
            for (int i = 0; i < resources.size(); i++) {
                String resource = resources.get(i);
                Optional.ofNullable(fields.get(i))
                        .flatMap(header -> EntryHeaders.decode(resource, header.toString()))
                        .filter(EntryHeader::isCached)
                        .ifPresent(header -> versions.put(resource, header.version()));
            }
            return versions;
        });
    }

    /**
     * Stores the entries that a request fetched, and reports the request.
     *
     * @return how many were stored: fewer, the dearest first, once the shard is a tenth over its capacity, and
     *     none that a purge has covered since the start of the calls
     */
    public Uni<Integer> write(RequestReport request, List<StoredEntry> entries, CallStart start) {
        return write("request", request, entries, start);
    }

    /** Stores an entry whose request has been answered and reported without it. */
    public Uni<Integer> writeLate(RequestReport request, StoredEntry entry, CallStart start) {
        return write("late", request, List.of(entry), start);
    }

    /** Only gives up the entries' locks. They pass for late answers to calls from before any purge that Redis remembers. */
    Uni<Integer> writeNothing(RequestReport request, List<StoredEntry> entries) {
        return write("late", request, entries, new CallStart(1, System.nanoTime()));
    }

    private Uni<Integer> write(String kind, RequestReport request, List<StoredEntry> entries, CallStart start) {
        Shard shard = shards.of(request.key().id());
        Capacity share = shard.shareOf(capacity);
        long nowMicros = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
        long microsSinceStart = (System.nanoTime() - start.nanoTime()) / 1_000;
        var arguments = new ArrayList<Object>(List.of(kind));
        arguments.addAll(argumentsOf(request));
        arguments.addAll(List.of(
                request.key().description(),
                share.amount(),
                share.unit(),
                start.redisMicros(),
                microsSinceStart,
                nowMicros - microsSinceStart));
        entries.stream()
                .sorted(comparingLong(entry -> -entry.header().latencyMicros()))
                .forEach(entry -> arguments.addAll(
                        List.of(entry.header().resource(), EntryHeaders.encode(entry.header()), entry.body())));
        return shard.run(WRITE, arguments).map(Response::toInteger);
    }

    /** Reports requests that stored nothing, with one round trip to each shard concerned, even if another fails. */
    public Uni<Void> report(List<RequestReport> requests) {
        Map<Shard, List<RequestReport>> byShard = requests.stream()
                .collect(groupingBy(request -> shards.of(request.key().id())));
        return Multi.createFrom()
                .iterable(byShard.entrySet())
                .onItem()
                .transformToUni(batch -> batch.getKey()
                        .run(
                                REPORT,
                                batch.getValue().stream()
                                        .flatMap(request -> Stream.concat(
                                                argumentsOf(request).stream(),
                                                Stream.of(
                                                        request.times(),
                                                        request.parts().stream()
                                                                .map(QueryId::value)
                                                                .collect(Collectors.joining(",")),
                                                        request.kind().name().toLowerCase(Locale.ROOT))))
                                        .toList()))
                .collectFailures()
                .merge()
                .onItem()
                .ignoreAsUni();
    }

    /** Adds up the shards, and creates those that do not exist yet. A {@link LayoutMismatchException} comes before that. */
    public Uni<Usage> usage() {
        return shards.onEach(shard -> shard.run(USAGE, List.of()))
                .map(row -> new Usage(
                        row.get(0).toLong(),
                        row.get(1).toLong(),
                        row.get(2).toLong(),
                        row.get(3).toInteger()))
                .onItem()
                .scan(() -> Usage.NONE, Usage::plus)
                .collect()
                .last();
    }

    /**
     * Removes entries, a page at a time so that Redis keeps serving. If some shards fail, it purges the others and then fails.
     *
     * @param text narrows the purge to one normalised query, in all its pages and languages
     * @param resource narrows it to one resource
     * @return how many entries were removed
     */
    public Uni<Long> purge(Optional<String> text, Optional<String> resource) {
        return shards.checked(Uni.createFrom().deferred(() -> new Purge(shards, text, resource).run()));
    }

    /**
     * The marks that tell the brokers to forget what they hold themselves. A purge changes at least one. They come as their
     * shards answer, and a failure comes last.
     */
    public Multi<PurgeMark> purgeMarks() {
        return Multi.createFrom()
                .iterable(shards.leading())
                .onItem()
                .transformToUni(shard -> shard.send(Request.cmd(Command.HGET, shard.key("state"), "purge"))
                        .map(mark -> new PurgeMark(shard.index(), Objects.toString(mark, ""))))
                .collectFailures()
                .merge();
    }

    /** What an admin has chosen in place of the settings. */
    public Uni<AdminOverrides> overrides() {
        return override(Map.of());
    }

    /**
     * Changes the overrides, which are kept on the first shard alone so that no two shards can differ on them. An empty value
     * hands its field back to the settings.
     */
    public Uni<AdminOverrides> override(Map<AdminOverrides.Field, String> changes) {
        var arguments = new ArrayList<String>();
        changes.forEach((field, value) -> arguments.addAll(List.of(field.key, value)));
        return shards.get(0).run(CHOOSE, arguments).map(AdminOverrides::decode);
    }

    /** The notes of one name that the shards' managers have left. */
    public Uni<List<Buffer>> notes(String name) {
        return shards.onEach(shard -> shard.note(name)).collect().with(flatMapping(Optional::stream, toList()));
    }

    /** Redis's {@code maxmemory-policy}. */
    public Uni<String> memoryPolicy() {
        // INFO is open on hosted services, which mostly forbid CONFIG.
        return shards.get(0)
                .send(Request.cmd(Command.INFO).arg("memory"))
                .map(info -> info.toString().replaceFirst("(?s).*maxmemory_policy:(\\S+).*|.*", "$1"));
    }

    /** A handle by which one manager competes for a shard and, while it holds the lease, evicts from it. */
    public ShardLease lease(int shard) {
        return new ShardLease(shards.get(shard));
    }

    public int shardOf(QueryId query) {
        return query.shardAmong(shards.count());
    }

    private static List<Object> argumentsOf(RequestReport request) {
        return List.of(
                request.key().id().value(),
                request.timeMillis(),
                String.join(",", request.asked()),
                ResourceUsages.encodeAll(request.served()));
    }
}
