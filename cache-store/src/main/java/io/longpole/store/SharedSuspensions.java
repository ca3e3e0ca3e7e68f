package io.longpole.store;

import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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

    private final Shards shards;

    /** Why a resource is not called. */
    public enum Cause {
        FAILING,
        RATE_LIMITED,
        OUT_OF_CREDIT;

        /** Its name in Redis and in the admin API. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * Whose calls a suspension stops.
     *
     * @param settings a digest of the resource's settings; brokers with other settings ignore the suspension
     * @param identity a hash of one user's forwarded headers, or empty for everyone
     */
    public record Scope(String resource, String settings, String identity) {
        public Scope everyone() {
            return new Scope(resource, settings, "");
        }
    }

    /**
     * A suspension.
     *
     * @param reason what clients are told
     * @param failure the call's failure that led to it
     */
    public record Notice(Cause cause, String reason, String failure, Duration left) {
        String encode() {
            return String.join("\n", cause.label(), reason.replace('\n', ' '), failure);
        }

        /** An earlier release stored only the reason. */
        static Notice decode(Response text, Response leftMillis) {
            String[] lines = text.toString().split("\n", 3);
            Duration left = Duration.ofMillis(leftMillis.toLong());
            if (lines.length < 3) {
                return new Notice(Cause.FAILING, lines[0], lines[0], left);
            }
            Cause cause = Stream.of(Cause.values())
                    .filter(known -> known.label().equals(lines[0]))
                    .findFirst()
                    .orElse(Cause.FAILING);
            return new Notice(cause, lines[1], lines[2], left);
        }
    }

    /**
     * What holds a resource back.
     *
     * @param identities for how many users it is suspended
     * @param forIdentity the longest of their suspensions
     */
    public record Status(String resource, Optional<Notice> forEveryone, int identities, Optional<Notice> forIdentity) {}

    public SharedSuspensions(Shards shards) {
        this.shards = shards;
    }

    /** Does nothing where a longer suspension of the same scope is running. It succeeds if any shard has been told. */
    public Uni<Void> suspend(Scope scope, Notice notice) {
        var isTold = new AtomicBoolean();
        List<?> arguments = List.of(
                scope.resource(),
                scope.settings(),
                scope.identity(),
                notice.left().toMillis(),
                notice.encode(),
                notice.reason());
        return onEveryShard(shard -> shard.run(SUSPEND, arguments).invoke(() -> isTold.set(true)))
                .onFailure(failure -> isTold.get())
                .recoverWithNull()
                .replaceWithVoid();
    }

    public Uni<Boolean> isSuspended(Scope scope) {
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
    public Uni<Void> liftOutdated(Scope current) {
        return liftUnless(current.resource(), current.settings()).replaceWithVoid();
    }

    private Uni<Integer> liftUnless(String resource, String settings) {
        return onEveryShard(shard -> shard.run(LIFT, List.of(resource, settings)))
                .map(counts ->
                        counts.stream().mapToInt(Response::toInteger).max().orElse(0));
    }

    private static Optional<Notice> notice(Response pair) {
        return pair.size() == 0 ? Optional.empty() : Optional.of(Notice.decode(pair.get(0), pair.get(1)));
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
