package io.longpole.store.redis;

import static java.util.Comparator.comparing;

import io.longpole.input.settings.RedisAccess;
import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import java.util.List;

/** Every slot is on the primary that the sentinels name. */
final class SentinelTopology implements Topology {
    private final List<Node> sentinels;
    private final String master;
    private final Lane lane;
    private final Survey<Node> primary;
    private volatile Node lastToAnswer;

    SentinelTopology(Vertx vertx, Dialer dialer, RedisAccess access) {
        RedisAccess.Sentinel sentinel = access.sentinel().orElseThrow();
        this.sentinels = access.nodes();
        this.master = sentinel.master();
        this.lane = new Lane(vertx, dialer.forSentinels(sentinel.login()));
        this.lastToAnswer = sentinels.get(0);
        this.primary = new Survey<>(vertx, this::informants, this::askForPrimary);
    }

    @Override
    public Future<Node> nodeOf(int slot) {
        return primary.latest();
    }

    private List<Node> informants() {
        Node first = lastToAnswer;
        return sentinels.stream().sorted(comparing(node -> !node.equals(first))).toList();
    }

    private Future<Node> askForPrimary(Node sentinel) {
        return lane.send(sentinel, Request.cmd(Command.SENTINEL, "get-master-addr-by-name", master))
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
