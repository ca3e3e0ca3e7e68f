package io.longpole.store;

import io.longpole.engine.store.QueryId;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Moves a store to another shard count: it closes every shard to the services, moves each query that now belongs elsewhere,
 * and opens the shards under the new count.
 *
 * <p>No script can span two shards, so a query is copied and then deleted. The first shard is closed first and opened last,
 * and tells the next run how far the queries may be spread. So a run may stop anywhere, and the next, to the same count or
 * another, finds each query at least once. The methods block.
 */
public final class Reshard {
    private static final Script CLOSE = Script.alone("reshard-close");
    private static final Script MOVE = Script.of("reshard-move");
    private static final Script OPEN = Script.of("reshard-open");
    private static final int PAGE = 500;
    private static final int QUERIES_IN_FLIGHT = 32;

    private final RedisClient redis;
    private final RedisSettings settings;

    /** The shard count in the settings plays no part, so it may be the old one or the new. */
    public Reshard(RedisClient redis, RedisSettings settings) {
        this.redis = redis;
        this.settings = settings;
    }

    /**
     * Returns how many queries were moved, or nothing if the store had this count already.
     *
     * @param progress hears a sentence after each shard
     */
    public Optional<Long> to(int target, Consumer<String> progress) {
        Layout layout = layout().orElseThrow(() ->
                new BadInputException("Redis at %s holds no store with the prefix %s: just set longpole.redis.shards"
                        .formatted(settings.address(), settings.prefix())));
        if (layout.shards().equals(Integer.toString(target))) {
            return Optional.empty();
        }
        var mark = new ReshardMark(Math.max(spanOf(layout), target), target, Shard.randomToken());
        List<Shard> shards = close(mark, layout.allCounts());

        long moved = 0;
        for (int index = 0; index < shards.size(); index++) {
            moved += moveOut(index, shards, target);
            progress.accept("%d of %d shards sorted".formatted(index + 1, shards.size()));
        }
        for (int index = shards.size() - 1; index >= 0; index--) {
            await(shards.get(index).run(OPEN, List.of(target, index >= target)));
        }
        return Optional.of(moved);
    }

    private List<Shard> close(ReshardMark mark, String formerCounts) {
        String closed = mark.encode();
        List<Shard> shards = IntStream.range(0, mark.span())
                .mapToObj(index -> shard(index, closed))
                .toList();
        shards.forEach(shard -> await(shard.run(CLOSE, List.of(formerCounts))));
        // Two runs that each held some of the shards could delete each other's copies.
        if (!layout().map(Layout::shards).equals(Optional.of(closed))) {
            throw new BadInputException("another reshard of this store has begun");
        }
        return shards;
    }

    private long moveOut(int index, List<Shard> shards, int target) {
        Shard source = shards.get(index);
        long moved = 0;
        for (List<String> page = page(source, "-");
                !page.isEmpty();
                page = page(source, "(" + page.get(page.size() - 1))) {
            List<String> leaving = page.stream()
                    .filter(id -> QueryId.shardOf(id, target) != index)
                    .toList();
            await(Multi.createFrom()
                    .iterable(leaving)
                    .onItem()
                    .transformToUni(id -> move(id, source, shards.get(QueryId.shardOf(id, target))))
                    .merge(QUERIES_IN_FLIGHT)
                    .onItem()
                    .ignoreAsUni());
            moved += leaving.size();
        }
        return moved;
    }

    private static Uni<Response> move(String id, Shard source, Shard destination) {
        return source.send(Request.cmd(Command.HGETALL, source.keyOf(new QueryId(id))))
                .onFailure(failure -> String.valueOf(failure.getMessage()).startsWith("WRONGTYPE"))
                .recoverWithNull()
                .chain(fields -> {
                    if (fields == null || fields.size() == 0) {
                        return Uni.createFrom().nullItem();
                    }
                    var arguments = new ArrayList<Object>(List.of(id));
                    fields.forEach(word -> arguments.add(word.toBuffer()));
                    return destination.run(MOVE, arguments);
                })
                .chain(() -> source.run(MOVE, List.of(id)));
    }

    private static List<String> page(Shard shard, String from) {
        return shard.send(Request.cmd(Command.ZRANGE, shard.key("queries"), from, "+", "BYLEX", "LIMIT", 0, PAGE))
                .map(ids -> ids.stream().map(Response::toString).toList())
                .await()
                .indefinitely();
    }

    /** Empty if there is no store. */
    private Optional<Layout> layout() {
        Optional<Layout> found = Layout.of(shard(0, "")).await().indefinitely();
        if (found.isPresent() && !found.get().format().equals(Shard.FORMAT)) {
            throw LayoutMismatchException.of(found.get().format(), "", settings.shards());
        }
        return found;
    }

    private static int spanOf(Layout layout) {
        return layout.count()
                .orElseGet(() -> ReshardMark.decode(layout.shards())
                        .orElseThrow(() -> new BadInputException("the shard count of the store in Redis is damaged"))
                        .span());
    }

    private Shard shard(int index, String layout) {
        return Shard.unguarded(redis, settings, index, settings.shards(), layout);
    }

    /** The client ends every command, so this needs no limit of its own. */
    private static void await(Uni<?> command) {
        command.await().indefinitely();
    }
}
