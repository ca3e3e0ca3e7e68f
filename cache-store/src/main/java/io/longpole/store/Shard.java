package io.longpole.store;

import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.StoredEntry;
import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.buffer.Buffer;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The keys of one shard, and the way to run a script on them. They share a hash tag, and so a cluster node. */
final class Shard {
    /** The version of the layout. Raising it takes a migration. */
    static final String FORMAT = "1";

    private static final List<String> SCRIPT_KEYS = List.of("state", "queries", "events", "lease", "notes");

    private final RedisClient redis;
    private final int index;
    private final String hashTag;
    private final RedisClient.Channel channel;
    private final int shards;
    private final String layout;
    private final String prefix;
    private final UnaryOperator<Uni<Response>> guard;

    /**
     * Its scripts refuse to run unless the shard's {@code shards} field holds the layout.
     *
     * @param guard may hold a script back, or fail it unsent
     */
    Shard(
            RedisClient redis,
            RedisSettings settings,
            int index,
            int shards,
            String layout,
            UnaryOperator<Uni<Response>> guard) {
        this.layout = layout;
        this.redis = redis;
        this.index = index;
        this.hashTag = Integer.toString(index);
        this.channel = redis.channel(hashTag);
        this.shards = shards;
        this.prefix = settings.prefix() + ":{" + hashTag + "}:";
        this.guard = guard;
    }

    static Shard unguarded(RedisClient redis, RedisSettings settings, int index, int shards, String layout) {
        return new Shard(redis, settings, index, shards, layout, script -> script);
    }

    int index() {
        return index;
    }

    Capacity shareOf(Capacity whole) {
        return whole.share(index, shards);
    }

    static String randomToken() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    String keyOf(QueryId query) {
        return prefix + "q:" + query.value();
    }

    String key(String name) {
        return prefix + name;
    }

    /** Empty if no manager has left a note of this name. */
    Uni<Optional<Buffer>> note(String name) {
        return send(Request.cmd(Command.HGET).arg(key("notes")).arg(name))
                .map(note -> Optional.ofNullable(note).map(Response::toBuffer));
    }

    /** The item is null where Redis answers nil. */
    Uni<Response> send(Request request) {
        return send(channel, request);
    }

    /** Like {@link #send}, over a new connection on which a command may block for up to a second. */
    Function<Request, Uni<Response>> blockingSender() {
        RedisClient.Channel own = redis.blockingChannel(hashTag);
        return request -> send(own, request);
    }

    private static Uni<Response> send(RedisClient.Channel channel, Request request) {
        return Uni.createFrom().deferred(() -> UniHelper.toUni(channel.send(request)));
    }

    /** Runs a script with arguments that are buffers or print as themselves. */
    Uni<Response> run(Script script, List<?> arguments) {
        return Uni.createFrom().deferred(() -> guard.apply(evaluate(script, arguments)));
    }

    private Uni<Response> evaluate(Script script, List<?> arguments) {
        // Sending the source also loads it, and on the node that lacks it, which SCRIPT LOAD would not in a cluster.
        return send(call(Command.EVALSHA, script.sha1(), arguments))
                .onFailure(failure -> hasCode(failure, "NOSCRIPT"))
                .recoverWithUni(() -> send(call(Command.EVAL, script.source(), arguments)))
                .onFailure(failure -> hasCode(failure, "LAYOUT"))
                .transform(failure -> {
                    String[] words = String.valueOf(failure.getMessage()).split(" ", -1);
                    return LayoutMismatchException.of(words[1], words[2], shards);
                });
    }

    @SuppressWarnings("ByteBufferBackingArray") // A body wraps a whole array.
    private Request call(Command command, String script, List<?> arguments) {
        Request request = Request.cmd(command).arg(script).arg(SCRIPT_KEYS.size());
        SCRIPT_KEYS.forEach(key -> request.arg(prefix + key));
        request.arg(FORMAT).arg(layout).arg(randomToken()).arg(prefix + "q:");
        for (Object argument : arguments) {
            if (argument instanceof Buffer buffer) {
                request.arg(buffer);
            } else if (argument instanceof ByteBuffer body) {
                request.arg(StoredEntry.bytesOf(body));
            } else {
                request.arg(argument.toString());
            }
        }
        return request;
    }

    private static boolean hasCode(Throwable failure, String code) {
        return String.valueOf(failure.getMessage()).startsWith(code + " ");
    }
}
