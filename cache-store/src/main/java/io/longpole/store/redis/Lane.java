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

/** One event loop's links, one to each node. Any thread may call it, and the links see only that loop's. */
final class Lane {
    private final ContextInternal context;
    private final Dialer dialer;
    private final Map<Node, Link> links = new HashMap<>();

    Lane(Vertx vertx, Dialer dialer) {
        this(vertx, ((ContextInternal) vertx.getOrCreateContext()).nettyEventLoop(), dialer);
    }

    Lane(Vertx vertx, EventLoop loop, Dialer dialer) {
        // A context of its own, or the connections would keep that of the first request, and all that it holds.
        this.context = ((VertxInternal) vertx).createEventLoopContext(loop, null, Lane.class.getClassLoader());
        this.dialer = dialer;
    }

    Future<Response> send(Node node, Request request) {
        Promise<Response> reply = Promise.promise();
        context.emit(now -> linkTo(node).send(request, reply));
        return reply.future();
    }

    /** For a key that has gone ahead of its slot. */
    Future<Response> sendAsking(Node node, Request request) {
        Promise<Response> reply = Promise.promise();
        context.emit(now -> {
            Link link = linkTo(node);
            link.send(Request.cmd(Command.ASKING), Promise.promise());
            link.send(request, reply);
        });
        return reply.future();
    }

    private Link linkTo(Node node) {
        Link link = links.get(node);
        if (link == null || link.isSpent()) {
            link = new Link(context, dialer, node, link != null && link.fellSilentLately());
            links.put(node, link);
        }
        return link;
    }
}
