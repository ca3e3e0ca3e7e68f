package io.longpole.store;

import io.longpole.engine.store.SuspensionCause;
import io.longpole.engine.store.SuspensionNotice;
import io.longpole.engine.store.SuspensionScope;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The suspensions that hold for all brokers. Every shard has a copy, so that {@link FetchLocks#claim} learns of one with no
 * round trip of its own.
 */
public final class SharedSuspensions {
    private static final Script SUSPEND = Script.of("calls", "suspensions", "suspend");
    private static final Script LIFT = Script.of("calls", "suspensions", "suspensions-lift");
    private static final Script FIND = Script.of("calls", "suspensions", "suspensions-find");
    private static final Script LIST = Script.of("calls", "suspensions", "suspensions-list");

    /** A shard that missed a suspension would make it look lifted. */
    private static final int RETRIES = 3;

    private static final Duration RETRY_PAUSE = Duration.ofMillis(200);

    private final Shards shards;

    /**
     * What holds a resource back.
     *
     * @param identities for how many users it is suspended
     * @param forIdentity the longest of their suspensions
     */
    public record Status(
            String resource,
            Optional<SuspensionNotice> forEveryone,
            int identities,
            Optional<SuspensionNotice> forIdentity) {}

    public SharedSuspensions(Shards shards) {
        this.shards = shards;
    }

    /** Does nothing where a longer suspension of the same scope is running. It succeeds if any shard has been told. */
    public Uni<Void> suspend(SuspensionScope scope, SuspensionNotice notice) {
        var isTold = new AtomicBoolean();
        List<?> arguments = List.of(
                scope.resource(),
                scope.settings(),
                scope.identity(),
                notice.left().toMillis(),
                encode(notice),
                notice.reason());
        return onEveryShard(shard -> shard.run(SUSPEND, arguments)
                        .onFailure()
                        .retry()
                        .withBackOff(RETRY_PAUSE)
                        .atMost(RETRIES)
                        .invoke(() -> isTold.set(true)))
                .onFailure(failure -> isTold.get())
                .recoverWithNull()
                .replaceWithVoid();
    }

    public Uni<Boolean> isSuspended(SuspensionScope scope) {
        return onAnyShard(0, FIND, List.of(scope.resource(), scope.settings(), scope.identity()))
                .map(found -> found.toInteger() == 1);
    }

    /** One status for each of the resources that has a suspension. */
    public Uni<List<Status>> list(List<String> resources) {
        return onAnyShard(0, LIST, resources).map(rows -> {
            var statuses = new ArrayList<Status>();
            for (Response row : rows) {
                statuses.add(new Status(
                        row.get(0).toString(), notice(row.get(1)), row.get(2).toInteger(), notice(row.get(3))));
            }
            return statuses;
        });
    }

    /** Ends all of a resource's suspensions, and tells how many there were. */
    public Uni<Integer> lift(String resource) {
        return liftUnless(resource, "");
    }

    /** Ends those of a resource's suspensions that began under other settings. */
    public Uni<Void> liftOutdated(SuspensionScope current) {
        return liftUnless(current.resource(), current.settings()).replaceWithVoid();
    }

    private Uni<Integer> liftUnless(String resource, String settings) {
        return onEveryShard(shard -> shard.run(LIFT, List.of(resource, settings)))
                .map(counts ->
                        counts.stream().mapToInt(Response::toInteger).max().orElse(0));
    }

    private static String encode(SuspensionNotice notice) {
        return String.join("\n", notice.cause().label(), notice.reason().replace('\n', ' '), notice.failure());
    }

    /** An earlier release stored only the reason. */
    static SuspensionNotice decode(Response text, Response leftMillis) {
        String[] lines = text.toString().split("\n", 3);
        Duration left = Duration.ofMillis(leftMillis.toLong());
        if (lines.length < 3) {
            return new SuspensionNotice(SuspensionCause.FAILING, lines[0], lines[0], left);
        }
        SuspensionCause cause = Stream.of(SuspensionCause.values())
                .filter(known -> known.label().equals(lines[0]))
                .findFirst()
                .orElse(SuspensionCause.FAILING);
        return new SuspensionNotice(cause, lines[1], lines[2], left);
    }

    private static Optional<SuspensionNotice> notice(Response pair) {
        return pair.size() == 0 ? Optional.empty() : Optional.of(decode(pair.get(0), pair.get(1)));
    }

    /** A shard that fails does not keep the others from being told. */
    private Uni<List<Response>> onEveryShard(Function<Shard, Uni<Response>> command) {
        return shards.checked(Uni.createFrom()
                .deferred(() -> Uni.join()
                        .all(IntStream.range(0, shards.count())
                                .mapToObj(index -> command.apply(shards.get(index)))
                                .toList())
                        .andCollectFailures()));
    }

    private Uni<Response> onAnyShard(int first, Script script, List<?> arguments) {
        return shards.checked(shards.get(first).run(script, arguments))
                .onFailure(failure -> first + 1 < shards.count())
                .recoverWithUni(() -> onAnyShard(first + 1, script, arguments));
    }
}
