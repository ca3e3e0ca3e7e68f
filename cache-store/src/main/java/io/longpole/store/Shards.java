package io.longpole.store;

import io.longpole.engine.store.QueryId;
import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shards of one store. Every class that reads or changes the store reaches Redis through them. Thread-safe.
 *
 * <p>A script creates its shard if that is missing, so with a wrong count it would create shards that no manager looks after.
 * No script runs, therefore, until the store has confirmed the count. The first shard is asked. If it is down or has lost its
 * data, any other can answer, since each holds the layout.
 *
 * <p>The count starts as that of the settings, and follows the store if that was resharded from it. Any other difference is
 * a mistake in the settings. A {@link Shard} belongs to one count, and runs no script while another is in force.
 */
public final class Shards {
    private static final Script TOUCH = Script.of("touch");

    /** How many shards stand in for the first. It bounds the polling, and is enough to reach several nodes of a cluster. */
    private static final int LEADING = 16;

    /** How long a frozen first shard keeps the others from being asked. */
    private static final Duration HEAD_START = Duration.ofSeconds(1);

    /** A shard can lose its data while the first keeps its own. At four refreshes a second, this is ten seconds. */
    private static final int REFRESHES_PER_RESTORE = 40;

    private final AtomicInteger refreshesUntilRestore = new AtomicInteger();
    private final RedisClient redis;
    private final RedisSettings settings;
    private volatile List<Shard> shards;
    private volatile boolean isConfirmed;
    private volatile String formerCounts = "";

    /** The look at the layout that is under way, which all callers share. */
    private @Nullable Uni<Void> confirmation;

    public Shards(RedisClient redis, RedisSettings settings) {
        this.redis = redis;
        this.settings = settings;
        this.shards = shardsOf(settings.shards());
    }

    /** It changes with a reshard. */
    public int count() {
        return shards.size();
    }

    /** Whether the store has ever confirmed the count. */
    public boolean isConfirmed() {
        return isConfirmed;
    }

    /**
     * Reads the layout again and follows a reshard. It also tries a write to the first shard, so it fails if the login lacks
     * the right to.
     */
    public Uni<Void> refresh() {
        return confirm().chain(() -> get(0).run(TOUCH, List.of(formerCounts))).chain(this::restoreFormerCounts);
    }

    /** On the shards that stand in for the first. One that is down is tried again the next time. */
    private Uni<Void> restoreFormerCounts() {
        if (formerCounts.isEmpty() || refreshesUntilRestore.getAndDecrement() > 0) {
            return Uni.createFrom().voidItem();
        }
        refreshesUntilRestore.set(REFRESHES_PER_RESTORE);
        return Multi.createFrom()
                .iterable(leading())
                .skip()
                .first()
                .onItem()
                .transformToUniAndMerge(shard -> shard.run(TOUCH, List.of(formerCounts))
                        .ifNoItem()
                        .after(HEAD_START)
                        .fail()
                        .onFailure()
                        .recoverWithNull())
                .onItem()
                .ignoreAsUni();
    }

    /** If a reshard has just retired the shard, its scripts fail. */
    Shard get(int index) {
        List<Shard> all = shards;
        return index < all.size() ? all.get(index) : shard(index, index + 1);
    }

    Shard of(QueryId query) {
        return of(query.value());
    }

    Shard of(String idOrPrefix) {
        List<Shard> all = shards;
        return all.get(QueryId.shardOf(idOrPrefix, all.size()));
    }

    /** The first few, in which is kept what must stay readable while some nodes are down. */
    List<Shard> leading() {
        return shards.stream().limit(LEADING).toList();
    }

    /** Runs a command on one shard after another. */
    <T> Multi<T> onEach(Function<Shard, Uni<T>> command) {
        return checked(Uni.createFrom().item(() -> shards))
                .onItem()
                .transformToMulti(all -> Multi.createFrom().iterable(all))
                .onItem()
                .transformToUniAndConcatenate(command::apply);
    }

    /** Holds a command back until the store has confirmed the count. A script waits for that by itself. */
    <T> Uni<T> checked(Uni<T> command) {
        return isConfirmed ? command : confirm().replaceWith(command);
    }

    private List<Shard> shardsOf(int count) {
        return IntStream.range(0, count).mapToObj(index -> shard(index, count)).toList();
    }

    private Shard shard(int index, int count) {
        return new Shard(redis, settings, index, count, Integer.toString(count), sent -> {
            Uni<Response> script = sent.onFailure()
                    .transform(failure -> failure instanceof LayoutMismatchException mismatch
                            ? mismatch.afterConfirmation()
                            : failure);
            if (isConfirmed && count == count()) {
                return script;
            }
            return checked(Uni.createFrom()
                    .deferred(() -> count == count()
                            ? script
                            : Uni.createFrom().failure(LayoutMismatchException.resharded(count()))));
        });
    }

    private Uni<Void> confirm() {
        return Uni.createFrom().deferred(this::sharedConfirmation);
    }

    private synchronized Uni<Void> sharedConfirmation() {
        if (confirmation == null) {
            confirmation = readLayout()
                    .chain(found -> found.map(
                                    layout -> Uni.createFrom().voidItem().invoke(() -> follow(layout)))
                            .orElseGet(this::createStore))
                    .invoke(() -> isConfirmed = true)
                    .eventually(this::endConfirmation)
                    .memoize()
                    .indefinitely();
        }
        return confirmation;
    }

    private synchronized void endConfirmation() {
        confirmation = null;
    }

    /** Empty if the first shard does not exist, and no other that answers does. */
    private Uni<Optional<Layout>> readLayout() {
        Uni<Optional<Layout>> first = Layout.of(get(0)).memoize().indefinitely();
        Uni<Optional<Layout>> others = Uni.createFrom().deferred(this::readLayoutOfOthers);
        return orElse(orElse(orEmpty(first.ifNoItem().after(HEAD_START).fail()), others), first);
    }

    private Uni<Optional<Layout>> readLayoutOfOthers() {
        return Multi.createFrom()
                .range(1, LEADING)
                .onItem()
                .transformToUniAndMerge(index ->
                        orEmpty(Layout.of(get(index))).map(found -> found.filter(layout -> !layout.isRetired(index))))
                .filter(Optional::isPresent)
                .toUni()
                .replaceIfNullWith(Optional.empty());
    }

    private void follow(Layout layout) {
        if (!layout.format().equals(Shard.FORMAT) || layout.count().isEmpty() || !layout.hasOrHad(count())) {
            throw LayoutMismatchException.of(layout.format(), layout.shards(), count());
        }
        if (layout.formerCounts().isEmpty()) {
            refreshesUntilRestore.set(0);
        } else {
            formerCounts = layout.formerCounts();
        }
        if (layout.count().getAsInt() != count()) {
            shards = shardsOf(layout.count().getAsInt());
        }
    }

    private Uni<Void> createStore() {
        refreshesUntilRestore.set(0);
        return Shard.unguarded(redis, settings, 0, count(), Integer.toString(count()))
                .run(TOUCH, List.of(formerCounts))
                .replaceWithVoid();
    }

    private static <T> Uni<Optional<T>> orEmpty(Uni<Optional<T>> read) {
        return read.onFailure().recoverWithItem(Optional.empty());
    }

    private static <T> Uni<Optional<T>> orElse(Uni<Optional<T>> read, Uni<Optional<T>> next) {
        return read.chain(found -> found.isPresent() ? Uni.createFrom().item(found) : next);
    }
}
