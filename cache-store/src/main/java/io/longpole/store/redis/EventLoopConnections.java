package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess.Node;
import io.netty.channel.EventLoop;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.impl.VertxInternal;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.util.HashMap;
import java.util.Map;

/** One event loop's connections, one to each node. Any thread may call it, and the connections see only that loop's. */
final class EventLoopConnections {
    private final ContextInternal context;
    private final ConnectionFactory connectionFactory;
    private final Map<Node, NodeConnection> connections = new HashMap<>();

    EventLoopConnections(Vertx vertx, ConnectionFactory connectionFactory) {
        this(vertx, ((ContextInternal) vertx.getOrCreateContext()).nettyEventLoop(), connectionFactory);
    }

    EventLoopConnections(Vertx vertx, EventLoop loop, ConnectionFactory connectionFactory) {
        // A context of its own, or the connections would keep that of the first request, and all that it holds.
        this.context =
                ((VertxInternal) vertx).createEventLoopContext(loop, null, EventLoopConnections.class.getClassLoader());
        this.connectionFactory = connectionFactory;
    }

    Future<Response> send(Node node, Request request) {
        Promise<Response> reply = Promise.promise();
        context.emit(now -> connectionTo(node).send(request, reply));
        return reply.future();
    }

    /** For a key that has gone ahead of its slot. */
    Future<Response> sendAsking(Node node, Request request) {
        Promise<Response> reply = Promise.promise();
        context.emit(now -> {
            NodeConnection connection = connectionTo(node);
            connection.send(Request.cmd(Command.ASKING), Promise.promise());
            connection.send(request, reply);
        });
        return reply.future();
    }

    private NodeConnection connectionTo(Node node) {
        NodeConnection connection = connections.get(node);
        if (connection == null || connection.needsReplacing()) {
            connection = new NodeConnection(
                    context, connectionFactory, node, connection != null && connection.fellSilentLately());
            connections.put(node, connection);
        }
        return connection;
    }
}
