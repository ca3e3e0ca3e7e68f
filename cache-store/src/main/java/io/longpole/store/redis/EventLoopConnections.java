package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess.Node;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** One connection from each event loop to each node. Any thread may call it, and a connection sees only its own loop. */
final class EventLoopConnections {
    private final ConnectionFactory connectionFactory;
    private final Map<Key, NodeConnection> connections = new ConcurrentHashMap<>();

    /** The owner is an event loop's thread, or the context of a verticle. */
    private record Key(Object owner, Node node) {}

    EventLoopConnections(ConnectionFactory connectionFactory) {
        this.connectionFactory = connectionFactory;
    }

    Future<Response> send(Context loop, Node node, Request request) {
        return withConnection(loop, node, (connection, reply) -> connection.send(request, reply));
    }

    /** For a key that has gone ahead of its slot. */
    Future<Response> sendAsking(Context loop, Node node, Request request) {
        return withConnection(loop, node, (connection, reply) -> {
            connection.send(Request.cmd(Command.ASKING), Promise.promise());
            connection.send(request, reply);
        });
    }

    private Future<Response> withConnection(
            Context loop, Node node, BiConsumer<NodeConnection, Promise<Response>> use) {
        Promise<Response> reply = Promise.promise();
        if (Context.isOnEventLoopThread() && loop.equals(Vertx.currentContext())) {
            use.accept(connection(loop, node), reply);
        } else {
            loop.runOnContext(turn -> use.accept(connection(loop, node), reply));
        }
        return reply.future();
    }

    private NodeConnection connection(Context loop, Node node) {
        // A connection that kept a request's own context would keep all that the request holds.
        Context root = VertxContext.getRootContext(loop);
        // Vert.x closes a verticle's connections with it, and other callers still need Redis after the HTTP server
        // stops.
        var key = new Key(root.deploymentID() == null ? Thread.currentThread() : root, node);
        NodeConnection connection = connections.get(key);
        if (connection == null || connection.needsReplacing()) {
            connection = new NodeConnection(
                    root, connectionFactory, node, connection != null && connection.fellSilentLately());
            connections.put(key, connection);
        }
        return connection;
    }
}
