package io.longpole.store.redis;

import static java.util.Collections.frequency;
import static java.util.Comparator.comparingInt;

import io.longpole.input.settings.RedisAccess;
import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Every slot is on the primary that most sentinels name. One sentinel's word is not enough: if it is cut off from the others, it
 * keeps naming a primary that they have deposed.
 */
final class SentinelTopology implements Topology {
    private final List<Node> sentinels;
    private final String master;
    private final Context loop;
    private final EventLoopConnections connections;
    private final TopologyRefresher<Node> primary;
    private volatile @Nullable Node inUse;

    SentinelTopology(Vertx vertx, ConnectionFactory connectionFactory, RedisAccess access) {
        RedisAccess.Sentinel sentinel = access.sentinel().orElseThrow();
        this.sentinels = access.nodes();
        this.master = sentinel.master();
        this.loop = vertx.getOrCreateContext();
        this.connections = new EventLoopConnections(connectionFactory.withLogin(sentinel.loginCommands()));
        this.primary = new TopologyRefresher<>(vertx, this::askAll);
    }

    @Override
    public Future<Node> nodeOf(int slot) {
        return primary.latest();
    }

    /** Ends as soon as a majority agrees, so that a silent sentinel delays nothing. */
    private Future<Node> askAll() {
        List<Future<Node>> answers = sentinels.stream().map(this::askForPrimary).toList();
        Promise<Node> outcome = Promise.promise();
        answers.forEach(answer -> answer.onComplete(ended -> {
            boolean haveAllEnded = answers.stream().allMatch(Future::isComplete);
            List<Node> named = answers.stream()
                    .filter(Future::succeeded)
                    .map(Future::result)
                    .toList();
            Optional<Node> leading = mostNamed(named);
            if (leading.isPresent() && (haveAllEnded || 2 * frequency(named, leading.get()) > answers.size())) {
                outcome.tryComplete(leading.get());
            } else if (haveAllEnded) {
                outcome.tryFail(mostTelling(answers));
            }
        }));
        return outcome.future().onSuccess(node -> inUse = node);
    }

    /** A tie is no reason to move. */
    private Optional<Node> mostNamed(List<Node> named) {
        return named.stream()
                .max(comparingInt((Node node) -> frequency(named, node)).thenComparing(node -> node.equals(inUse)));
    }

    /** A sentinel that is merely down must not hide that another refuses the login. */
    private static Throwable mostTelling(List<Future<Node>> failed) {
        return failed.stream()
                .map(Future::cause)
                .filter(RefusedException::isRefusal)
                .findFirst()
                .orElse(failed.get(failed.size() - 1).cause());
    }

    private Future<Node> askForPrimary(Node sentinel) {
        return connections
                .send(loop, sentinel, Request.cmd(Command.SENTINEL, "get-master-addr-by-name", master))
                .map(address -> {
                    if (address == null) {
                        throw new RefusedException(
                                "the sentinel at %s knows no master named %s".formatted(sentinel, master));
                    }
                    return new Node(address.get(0).toString(), address.get(1).toInteger());
                });
    }

    @Override
    public void close() {
        primary.close();
    }
}
