package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.AsyncResult;
import io.vertx.core.Context;
import io.vertx.core.Promise;
import io.vertx.core.VertxException;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.RedisConnection;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One pipelined connection to one node, from its opening to its end. It belongs to one event loop.
 *
 * <p>Commands gather until the loop's turn is over, and leave in their order. Look-ups that follow each other leave in one
 * write, which spares both sides a system call for each. Other commands leave one by one: Vert.x fails a batch as a whole,
 * and only a look-up can be sent again to learn its own outcome.
 *
 * <p>A connection ends when its socket closes, or when the node is silent for too long. It then fails all that it holds. The
 * connection after a silent one is a <em>probe</em>, which refuses commands until the node has answered. So only the requests of
 * the first moments wait for a frozen node.
 */
final class NodeConnection {
    static final int MAX_UNANSWERED = 4_096;

    /** Silence is counted in ticks, not read from a clock, so that a stall of our own is not blamed on the node. */
    private static final long TICK_MILLIS = 250;

    private static final Duration RECONNECT_DELAY = Duration.ofMillis(100);

    private final Context context;
    private final Node node;
    private final Duration responseTimeout;
    private final boolean isProbe;
    private final Set<Call> unanswered = new LinkedHashSet<>();
    private List<Call> unsent = new ArrayList<>();
    private Runnable disconnect = () -> {};
    private @Nullable RedisConnection connection;
    private int silentTicks;
    private @Nullable Throwable end;
    private long endNanos;
    private boolean isReconnectDelayed;

    /** Compared by identity. */
    private static final class Call {
        final Request request;
        final Promise<Response> reply;

        Call(Request request, Promise<Response> reply) {
            this.request = request;
            this.reply = reply;
        }
    }

    NodeConnection(Context context, ConnectionFactory connectionFactory, Node node, boolean isProbe) {
        this.context = context;
        this.node = node;
        this.responseTimeout = connectionFactory.responseTimeout();
        this.isProbe = isProbe;
        // Vert.x ties sockets and timers to the current context, which until then is the caller's.
        context.runOnContext(turn -> {
            ConnectionFactory.Attempt attempt = connectionFactory.connect(node);
            disconnect = attempt.disconnect();
            attempt.connection().onComplete(this::open, this::endUnopened);
            watch();
        });
    }

    void send(Request request, Promise<Response> reply) {
        if (end != null) {
            reply.fail(end);
        } else if (isProbe && connection == null) {
            reply.fail(failure("does not answer"));
        } else if (unanswered.size() >= MAX_UNANSWERED) {
            reply.fail(failure("is " + MAX_UNANSWERED + " commands behind"));
        } else {
            var call = new Call(request, reply);
            unanswered.add(call);
            unsent.add(call);
            if (unsent.size() == 1) {
                context.runOnContext(turnOver -> flush());
            }
        }
    }

    /** Whether it is time for a new connection. */
    boolean needsReplacing() {
        return end != null && (!isReconnectDelayed || endedBefore(RECONNECT_DELAY));
    }

    boolean fellSilentLately() {
        return isSilentTooLong() && !endedBefore(responseTimeout);
    }

    private void open(RedisConnection opened) {
        if (end == null) {
            connection = opened.exceptionHandler(failure -> end(reasonOf(failure)))
                    .endHandler(closed -> end("closed the connection"));
            silentTicks = 0;
            flush();
        }
    }

    private void flush() {
        RedisConnection open = connection;
        if (open == null || end != null) {
            return;
        }
        List<Call> calls = unsent;
        unsent = new ArrayList<>();
        for (int from = 0, to; from < calls.size() && end == null; from = to) {
            to = from + 1;
            while (to < calls.size() && isLookUp(calls.get(from)) && isLookUp(calls.get(to))) {
                to++;
            }
            write(open, calls.subList(from, to));
        }
    }

    private static boolean isLookUp(Call call) {
        return call.request.command().equals(Command.HMGET);
    }

    private void write(RedisConnection open, List<Call> calls) {
        if (calls.size() == 1) {
            open.send(calls.get(0).request).onComplete(reply -> answer(calls.get(0), reply));
            return;
        }
        open.batch(calls.stream().map(call -> call.request).toList()).onComplete(replies -> {
            for (int i = 0; i < calls.size() && end == null; i++) {
                if (replies.succeeded()) {
                    answer(calls.get(i), replies.map(replies.result().get(i)));
                } else {
                    write(open, List.of(calls.get(i)));
                }
            }
        });
    }

    private void answer(Call call, AsyncResult<Response> reply) {
        if (end != null) {
            // This is only the echo of disconnecting, and the next connection must still learn that the node was
            // silent.
            return;
        }
        silentTicks = 0;
        String error = reply.failed() ? String.valueOf(reply.cause().getMessage()) : "";
        if (error.equals("CONNECTION_CLOSED")) {
            end("closed the connection");
        } else if (error.contains("READONLY ")) {
            // After a hosted service's failover, the same host name leads to the new primary.
            end("is a replica, and takes no writes");
        } else if (unanswered.remove(call)) {
            call.reply.handle(reply);
        }
    }

    private void watch() {
        context.owner().setTimer(TICK_MILLIS, tick -> {
            if (end != null) {
                return;
            }
            silentTicks = connection != null && unanswered.isEmpty() ? 0 : silentTicks + 1;
            if (isSilentTooLong()) {
                end("has not answered for " + responseTimeout.toMillis() + " ms");
            } else {
                watch();
            }
        });
    }

    private boolean isSilentTooLong() {
        return silentTicks * TICK_MILLIS > responseTimeout.toMillis();
    }

    private void endUnopened(Throwable cause) {
        Throwable failure = failure(reasonOf(cause));
        end(cause instanceof RefusedException ? new RefusedException(String.valueOf(failure.getMessage())) : failure);
    }

    private void end(String reason) {
        end(failure(reason));
    }

    private void end(Throwable failure) {
        if (end != null) {
            return;
        }
        end = failure;
        endNanos = System.nanoTime();
        // A server may close an idle connection at any time, which must not cost the next command.
        isReconnectDelayed = connection == null || !unanswered.isEmpty();
        List<Call> lost = List.copyOf(unanswered);
        unanswered.clear();
        unsent = new ArrayList<>();
        disconnect.run();
        lost.forEach(call -> call.reply.fail(failure));
    }

    private boolean endedBefore(Duration age) {
        return System.nanoTime() - endNanos > age.toNanos();
    }

    /** It has no stack trace, as there may be one for every request. */
    private Throwable failure(String reason) {
        return new VertxException("Redis at " + node + " " + reason, true);
    }

    private static String reasonOf(Throwable failure) {
        return failure.getCause() != null
                ? reasonOf(failure.getCause())
                : "cannot be used: " + Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }
}
