package io.longpole.store;

import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Looks into the store for an admin, with no lease and without changing what is cached. No method blocks. */
public final class Inspector {
    private static final Script INSPECT = Script.of("inspect");
    private static final Script APPEND_NOTE = Script.of("append-note");
    private static final Script LAG = Script.of("lag");

    private final Shards shards;

    /**
     * A cached query.
     *
     * @param description its text and parameters, as a query string
     * @param entries those that are cached and those of which only the cost is left
     */
    public record Found(
            QueryId id, String description, long frequency, long lastRequestMillis, List<EntryHeader> entries) {}

    /** The events that no manager has acted on yet, and how long the oldest has waited. */
    public record Lag(long events, Duration age) {
        private Lag plus(Lag other) {
            return new Lag(events + other.events, age.compareTo(other.age) > 0 ? age : other.age);
        }
    }

    public Inspector(Shards shards) {
        this.shards = shards;
    }

    /** Up to so many of the queries with a normalised text, which differ in page, language and the like. */
    public Uni<List<Found>> find(String text, int limit) {
        String prefix = QueryId.prefixOf(text);
        Shard shard = shards.of(prefix);
        return shards.checked(shard.run(INSPECT, List.of(prefix, limit)))
                .map(rows -> rows.stream().map(Inspector::decode).toList());
    }

    /** Adds a line to a note in the query's shard, and keeps the last so many. False if Redis is full. */
    public Uni<Boolean> appendNote(QueryId query, String name, String line, int keptLines) {
        return shards.of(query).run(APPEND_NOTE, List.of(name, line, keptLines)).map(done -> done.toInteger() == 1);
    }

    /** A note in the query's shard. */
    public Uni<Optional<Buffer>> note(QueryId query, String name) {
        return shards.of(query).note(name);
    }

    /** The lag of all shards together. */
    public Uni<Lag> lag() {
        return shards.checked(shards.onEach(shard -> shard.run(LAG, List.of()))
                .map(row -> new Lag(
                        row.get(0).toLong(), Duration.ofMillis(row.get(1).toLong())))
                .onItem()
                .scan(Lag::plus)
                .collect()
                .last());
    }

    private static Found decode(Response row) {
        return new Found(
                new QueryId(row.get(0).toString()),
                row.get(1).toString(),
                row.get(2).toLong(),
                row.get(3).toLong(),
                EntryHeaders.decodeAll(row.get(4).toString()));
    }
}
