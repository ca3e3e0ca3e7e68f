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
 * dead, and wait without end for a frozen one. Here each event loop has a {@link Lane}, with one pipelined connection to
 * each node. So a command never changes threads, and no node's fate touches another's. A {@link Topology} knows which
 * node serves a slot.
 *
 * <p>Every command ends, in a reply or a failure. A write is sent again only after a redirection, which proves that it did
 * not run.
 */
public final class RedisClient implements AutoCloseable {
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(2);
    private static final int MAX_REDIRECTIONS = 3;

    private final Vertx vertx;
    private final Dialer dialer;
    private final Topology topology;
    private final Map<EventLoop, Lane> lanes = new ConcurrentHashMap<>();

    /** Commands for one slot. The item is null where Redis answers nil. */
    @FunctionalInterface
    public interface Channel {
        Future<Response> send(Request request);
    }

    /** A node is given up once it has been silent for the timeout, or for two seconds if that is longer. */
    public RedisClient(Vertx vertx, RedisAccess access, Duration timeout) {
        this.vertx = vertx;
        this.dialer = Dialer.of(vertx, access, timeout.compareTo(LEAST_PATIENCE) > 0 ? timeout : LEAST_PATIENCE);
        this.topology = switch (access.mode()) {
            case STANDALONE -> slot -> Future.succeededFuture(access.nodes().get(0));
            case SENTINEL -> new SentinelTopology(vertx, dialer, access);
            case CLUSTER -> new ClusterTopology(vertx, dialer, access.nodes());
        };
    }

    /** For the keys with a hash tag, over the connections that all such channels share. */
    public Channel channel(String hashTag) {
        return channel(hashTag, loop -> lanes.computeIfAbsent(loop, same -> new Lane(vertx, loop, dialer)));
    }

    /** For commands that block for up to a second, over a connection of its own so that they hold up no other. */
    public Channel blockingChannel(String hashTag) {
        var own = new Lane(vertx, context().nettyEventLoop(), dialer);
        return channel(hashTag, loop -> own);
    }

    private Channel channel(String hashTag, Function<EventLoop, Lane> laneOf) {
        int slot = ClusterTopology.slotOf(hashTag);
        return request -> {
            ContextInternal caller = context();
            Lane lane = laneOf.apply(caller.nettyEventLoop());
            Promise<Response> reply = caller.promise();
            topology.nodeOf(slot)
                    .compose(node -> send(lane, node, request, MAX_REDIRECTIONS))
                    .onComplete(reply);
            return reply.future();
        };
    }

    private Future<Response> send(Lane lane, Node node, Request request, int redirectionsLeft) {
        return lane.send(node, request).recover(failure -> {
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
                return send(lane, target, request, redirectionsLeft - 1);
            }
            // A script finds keys by itself, and while they are split between two nodes it would see only some.
            return isScript(request)
                    ? Future.failedFuture(
                            "the cluster is moving slot " + redirection.get().slot())
                    : lane.sendAsking(target, request);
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
        dialer.close();
    }
}
