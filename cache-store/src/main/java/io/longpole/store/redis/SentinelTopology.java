package io.longpole.store.redis;

import static java.util.Comparator.comparing;

import io.longpole.input.settings.RedisAccess;
import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import java.util.List;

/** Every slot is on the primary that the sentinels name. */
final class SentinelTopology implements Topology {
    private final List<Node> sentinels;
    private final String master;
    private final Context loop;
    private final EventLoopConnections connections;
    private final TopologyRefresher<Node> primary;
    private volatile Node lastToAnswer;

    SentinelTopology(Vertx vertx, ConnectionFactory connectionFactory, RedisAccess access) {
        RedisAccess.Sentinel sentinel = access.sentinel().orElseThrow();
        this.sentinels = access.nodes();
        this.master = sentinel.master();
        this.loop = vertx.getOrCreateContext();
        this.connections = new EventLoopConnections(connectionFactory.withLogin(sentinel.loginCommands()));
        this.lastToAnswer = sentinels.get(0);
        this.primary = new TopologyRefresher<>(vertx, this::nodesToAsk, this::askForPrimary);
    }

    @Override
    public Future<Node> nodeOf(int slot) {
        return primary.latest();
    }

    private List<Node> nodesToAsk() {
        Node first = lastToAnswer;
        return sentinels.stream().sorted(comparing(node -> !node.equals(first))).toList();
    }

    private Future<Node> askForPrimary(Node sentinel) {
        return connections
                .send(loop, sentinel, Request.cmd(Command.SENTINEL, "get-master-addr-by-name", master))
                .map(address -> {
                    if (address == null) {
                        throw new RefusedException(
                                "the sentinel at %s knows no master named %s".formatted(sentinel, master));
                    }
                    lastToAnswer = sentinel;
                    return new Node(address.get(0).toString(), address.get(1).toInteger());
                });
    }

    @Override
    public void close() {
        primary.close();
    }
}
