package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess;
import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/**
 * Sends commands to Redis. Any thread may call it, and a reply arrives on the caller's Vert.x context.
 *
 * <p>The Vert.x client's pools, and its cluster and Sentinel modes, are not used: docs/architecture.md says why. A {@link Topology}
 * knows which node serves a slot, and {@link EventLoopConnections} holds a pipelined connection to it. So a search's command
 * never changes threads, and one node's failure does not affect another.
 *
 * <p>Every command ends, in a reply or a failure. A write is sent again only after a redirection, which proves that it did
 * not run.
 */
public final class RedisClient implements AutoCloseable {
    private static final Duration MIN_RESPONSE_TIMEOUT = Duration.ofSeconds(2);
    private static final int MAX_REDIRECTIONS = 3;

    private final Vertx vertx;
    private final ConnectionFactory connectionFactory;
    private final Topology topology;
    private final EventLoopConnections shared;

    /** Commands for one slot. The item is null where Redis answers nil. */
    @FunctionalInterface
    public interface Channel {
        Future<Response> send(Request request);
    }

    /** A node is given up once it has been silent for the timeout, or for two seconds if that is longer. */
    public RedisClient(Vertx vertx, RedisAccess access, Duration timeout) {
        this.vertx = vertx;
        this.connectionFactory = ConnectionFactory.of(
                vertx, access, timeout.compareTo(MIN_RESPONSE_TIMEOUT) > 0 ? timeout : MIN_RESPONSE_TIMEOUT);
        this.shared = new EventLoopConnections(connectionFactory);
        this.topology = switch (access.mode()) {
            case STANDALONE -> slot -> Future.succeededFuture(access.nodes().get(0));
            case SENTINEL -> new SentinelTopology(vertx, connectionFactory, access);
            case CLUSTER -> new ClusterTopology(vertx, connectionFactory, access.nodes());
        };
    }

    /** For the keys with a hash tag, over the connections that all such channels share. */
    public Channel channel(String hashTag) {
        return channel(hashTag, shared, caller -> caller);
    }

    /** For commands that block for up to a second, over a connection of its own so that they hold up no other. */
    public Channel blockingChannel(String hashTag) {
        Context loop = vertx.getOrCreateContext();
        return channel(hashTag, new EventLoopConnections(connectionFactory), caller -> loop);
    }

    private Channel channel(String hashTag, EventLoopConnections connections, UnaryOperator<Context> loopOf) {
        int slot = ClusterTopology.slotOf(hashTag);
        return request -> {
            Context caller = vertx.getOrCreateContext();
            var reply = new CompletableFuture<Response>();
            topology.nodeOf(slot)
                    .compose(node -> send(connections, loopOf.apply(caller), node, request, MAX_REDIRECTIONS))
                    .onComplete(reply::complete, reply::completeExceptionally);
            // This is the one public way to bind a future to a context.
            return Future.fromCompletionStage(reply, caller);
        };
    }

    private Future<Response> send(
            EventLoopConnections connections, Context loop, Node node, Request request, int redirectionsLeft) {
        return connections.send(loop, node, request).recover(failure -> {
            Optional<Redirection> redirection = Redirection.in(failure, node);
            if (redirection.isEmpty() || redirectionsLeft == 0) {
                return Future.failedFuture(failure);
            }
            if (!(topology instanceof ClusterTopology cluster)) {
                return Future.failedFuture(
                        new RefusedException(node + " is part of a cluster: set longpole.redis.mode to cluster"));
            }
            Node target = redirection.get().target();
            if (redirection.get().isPermanent()) {
                cluster.move(redirection.get().slot(), target);
                return send(connections, loop, target, request, redirectionsLeft - 1);
            }
            // A script finds keys by itself, and while they are split between two nodes it would see only some.
            return isScript(request)
                    ? Future.failedFuture(
                            "the cluster is moving slot " + redirection.get().slot())
                    : connections.sendAsking(loop, target, request);
        });
    }

    private static boolean isScript(Request request) {
        return request.command().equals(Command.EVALSHA) || request.command().equals(Command.EVAL);
    }

    @Override
    public void close() {
        topology.close();
        connectionFactory.close();
    }
}
