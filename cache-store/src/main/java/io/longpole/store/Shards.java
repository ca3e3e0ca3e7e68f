package io.longpole.store;

import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The shards of one store. Every class that reads or changes the store reaches Redis through them. */
public final class Shards {
    private static final Script USAGE = Script.of("usage");

    private final List<Shard> shards;
    private volatile boolean isLayoutChecked;

    public Shards(RedisClient redis, RedisSettings settings) {
        this.shards = IntStream.range(0, settings.shards())
                .mapToObj(index -> new Shard(redis, settings, index))
                .toList();
    }

    int count() {
        return shards.size();
    }

    Shard get(int index) {
        return shards.get(index);
    }

    int indexOf(QueryId query) {
        return QueryId.shardOf(query.value(), shards.size());
    }

    Shard of(QueryId query) {
        return shards.get(indexOf(query));
    }

    /** Runs a command on one shard after another. */
    <T> Multi<T> onEach(Function<Shard, Uni<T>> command) {
        return Multi.createFrom().iterable(shards).onItem().transformToUniAndConcatenate(command::apply);
    }

    /**
     * Holds a command back until the first shard has shown the right layout. If Redis was down at the start, a wrong
     * shard count would otherwise create shards that no manager looks after.
     */
    <T> Uni<T> checked(Uni<T> command) {
        return isLayoutChecked
                ? command
                : shards.get(0)
                        .run(USAGE, List.of())
                        .invoke(() -> isLayoutChecked = true)
                        .replaceWith(command);
    }
}
