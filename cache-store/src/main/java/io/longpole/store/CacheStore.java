package io.longpole.store;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;

import io.longpole.core.policy.Capacity;
import io.longpole.input.settings.RedisSettings;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/**
 * The shared cache. No method blocks, and any thread may call them.
 *
 * <p>Every change is one script on one shard, which also appends an event to that shard's stream. So the manager hears
 * of all changes but its own, in the order in which they happened.
 */
public final class CacheStore {
    private static final int PURGE_PAGE = 100;

    private final List<Shard> shards;
    private final Capacity capacity;

    /**
     * The client must speak RESP2.
     *
     * @param capacity limits writes until a manager has published its own
     */
    public CacheStore(Redis redis, RedisSettings settings, Capacity capacity) {
        this.shards = IntStream.range(0, settings.shards())
                .mapToObj(index -> new Shard(redis, settings, index))
                .toList();
        this.capacity = capacity;
    }

    public int shardCount() {
        return shards.size();
    }

    /** Reads a query's entries for some resources, in one round trip. Expired ones are among them, damaged ones not. */
    public Uni<Map<String, StoredEntry>> lookUp(QueryId query, List<String> resources) {
        Shard shard = shards.get(shardOf(query));
        Request request = Request.cmd(Command.HMGET).arg(shard.keyOf(query));
        resources.forEach(resource -> request.arg("h:" + resource).arg("b:" + resource));
        return shard.send(request).map(fields -> {
            var entries = new HashMap<String, StoredEntry>();
            for (int i = 0; i < resources.size(); i++) {
                Response header = fields.get(2 * i);
                Response body = fields.get(2 * i + 1);
                if (header != null && body != null) {
                    EntryHeader.decode(resources.get(i), header.toString())
                            .ifPresent(read -> entries.put(read.resource(), new StoredEntry(read, body.toBuffer())));
                }
            }
            return entries;
        });
    }

    /**
     * Stores the entries that a request fetched, and reports the request.
     *
     * @return how many were stored: fewer, the dearest first, once the shard is a tenth over its capacity
     */
    public Uni<Integer> write(RequestReport request, List<StoredEntry> entries) {
        return write("request", request, entries);
    }

    /** Stores an entry whose request has been answered and reported without it. */
    public Uni<Integer> writeLate(RequestReport request, StoredEntry entry) {
        return write("late", request, List.of(entry));
    }

    private Uni<Integer> write(String kind, RequestReport request, List<StoredEntry> entries) {
        int shard = shardOf(request.key().id());
        Capacity share = capacity.share(shard, shards.size());
        var arguments = new ArrayList<Object>(List.of(kind));
        arguments.addAll(argumentsOf(request));
        arguments.addAll(List.of(request.key().description(), share.amount(), share.unit()));
        entries.stream()
                .sorted(comparingLong(entry -> -entry.header().latencyMicros()))
                .forEach(entry -> arguments.addAll(
                        List.of(entry.header().resource(), entry.header().encode(), entry.body())));
        return shards.get(shard).run(Script.WRITE, arguments).map(Response::toInteger);
    }

    /** Reports requests that stored nothing, with one round trip to each shard concerned. */
    public Uni<Void> report(List<RequestReport> requests) {
        Map<Integer, List<RequestReport>> byShard = requests.stream()
                .collect(groupingBy(request -> shardOf(request.key().id())));
        return Multi.createFrom()
                .iterable(byShard.entrySet())
                .onItem()
                .transformToUniAndMerge(batch -> shards.get(batch.getKey())
                        .run(
                                Script.REPORT,
                                batch.getValue().stream()
                                        .flatMap(request -> argumentsOf(request).stream())
                                        .toList()))
                .onItem()
                .ignoreAsUni();
    }

    /**
     * Adds up the shards, and creates those that do not exist yet. It starts with the first, which every store has, so a
     * {@link LayoutMismatchException} comes before anything is written.
     */
    public Uni<Usage> usage() {
        return Multi.createFrom()
                .iterable(shards)
                .onItem()
                .transformToUniAndConcatenate(shard -> shard.run(Script.USAGE, List.of()))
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
     * Removes entries, a page at a time so that Redis keeps serving.
     *
     * @param text narrows the purge to one normalised query, in all its pages and languages
     * @param resource narrows it to one resource
     * @return how many entries were removed
     */
    public Uni<Long> purge(Optional<String> text, Optional<String> resource) {
        if (text.isPresent()) {
            String prefix = QueryId.prefixOf(text.get());
            Shard shard = shards.get(QueryId.shardOf(prefix, shards.size()));
            return sum(purge(shard, "[" + prefix, "(" + prefix + "~", resource));
        }
        return sum(Multi.createFrom()
                .iterable(shards)
                .onItem()
                .transformToMultiAndConcatenate(shard -> purge(shard, "-", "+", resource)));
    }

    private static Multi<Long> purge(Shard shard, String from, String to, Optional<String> resource) {
        var next = new AtomicReference<>(from);
        return Multi.createBy()
                .repeating()
                .uni(() -> shard.run(Script.PURGE, List.of(next.get(), to, PURGE_PAGE, resource.orElse("")))
                        .invoke(page -> next.set("(" + page.get(1))))
                .whilst(page -> !page.get(1).toString().isEmpty())
                .map(page -> page.get(0).toLong());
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
        return QueryId.shardOf(query.value(), shards.size());
    }

    private static List<Object> argumentsOf(RequestReport request) {
        return List.of(request.key().id().value(), request.timeMillis(), String.join(",", request.asked()));
    }

    private static Uni<Long> sum(Multi<Long> counts) {
        return counts.onItem().scan(() -> 0L, Long::sum).collect().last();
    }
}
