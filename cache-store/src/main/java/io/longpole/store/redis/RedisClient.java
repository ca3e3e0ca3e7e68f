package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess;
import io.longpole.input.settings.RedisAccess.Node;
import io.netty.channel.EventLoop;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.impl.ContextInternal;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Sends commands to Redis. Any thread may call it, and a reply arrives on the caller's Vert.x context.
 *
 * <p>Vert.x speaks the protocol, but its pools are not used: they fail commands for healthy nodes while another node is
 * dead, and wait without end for a frozen one. Here each event loop has its {@link EventLoopConnections}, with one pipelined connection to
 * each node. So a command never changes threads, and one node's failure does not affect another. A {@link Topology} knows which
 * node serves a slot.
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
    private final Map<EventLoop, EventLoopConnections> connectionsByLoop = new ConcurrentHashMap<>();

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
        this.topology = switch (access.mode()) {
            case STANDALONE -> slot -> Future.succeededFuture(access.nodes().get(0));
            case SENTINEL -> new SentinelTopology(vertx, connectionFactory, access);
            case CLUSTER -> new ClusterTopology(vertx, connectionFactory, access.nodes());
        };
    }

    /** For the keys with a hash tag, over the connections that all such channels share. */
    public Channel channel(String hashTag) {
        return channel(
                hashTag,
                loop -> connectionsByLoop.computeIfAbsent(
                        loop, same -> new EventLoopConnections(vertx, loop, connectionFactory)));
    }

    /** For commands that block for up to a second, over a connection of its own so that they hold up no other. */
    public Channel blockingChannel(String hashTag) {
        var own = new EventLoopConnections(vertx, context().nettyEventLoop(), connectionFactory);
        return channel(hashTag, loop -> own);
    }

    private Channel channel(String hashTag, Function<EventLoop, EventLoopConnections> connectionsOf) {
        int slot = ClusterTopology.slotOf(hashTag);
        return request -> {
            ContextInternal caller = context();
            EventLoopConnections connections = connectionsOf.apply(caller.nettyEventLoop());
            Promise<Response> reply = caller.promise();
            topology.nodeOf(slot)
                    .compose(node -> send(connections, node, request, MAX_REDIRECTIONS))
                    .onComplete(reply);
            return reply.future();
        };
    }

    private Future<Response> send(EventLoopConnections connections, Node node, Request request, int redirectionsLeft) {
        return connections.send(node, request).recover(failure -> {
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
                return send(connections, target, request, redirectionsLeft - 1);
            }
            // A script finds keys by itself, and while they are split between two nodes it would see only some.
            return isScript(request)
                    ? Future.failedFuture(
                            "the cluster is moving slot " + redirection.get().slot())
                    : connections.sendAsking(target, request);
        });
    }

    private static boolean isScript(Request request) {
        return request.command().equals(Command.EVALSHA) || request.command().equals(Command.EVAL);
    }

    private ContextInternal context() {
        return (ContextInternal) vertx.getOrCreateContext();
    }

    @Override
    public void close() {
        topology.close();
        connectionFactory.close();
    }
}
