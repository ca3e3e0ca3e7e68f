package io.longpole.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** The slots of a Redis Cluster, as its nodes list them and its redirections correct them. */
final class ClusterTopology implements Topology {
    private static final int SLOTS = 16_384;
    private static final int CRC16_POLYNOMIAL = 0x1021;

    private final List<Node> seeds;
    private final Context loop;
    private final EventLoopConnections connections;
    private final TopologyRefresher<Set<Node>> refresher;
    private final AtomicReferenceArray<Node> owners = new AtomicReferenceArray<>(SLOTS);
    private volatile Set<Node> primaries = Set.of();

    ClusterTopology(Vertx vertx, ConnectionFactory connectionFactory, List<Node> seeds) {
        this.seeds = seeds;
        this.loop = vertx.getOrCreateContext();
        this.connections = new EventLoopConnections(connectionFactory);
        this.refresher = new TopologyRefresher<>(vertx, () -> askInTurn(nodesToAsk()));
    }

    static int slotOf(String hashTag) {
        int crc = 0;
        for (byte next : hashTag.getBytes(UTF_8)) {
            crc ^= (next & 0xff) << 8;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ CRC16_POLYNOMIAL;
            }
        }
        return crc & (SLOTS - 1);
    }

    @Override
    public Future<Node> nodeOf(int slot) {
        return refresher.latest().compose(heard -> {
            Node owner = owners.get(slot);
            return owner == null
                    ? Future.failedFuture("no node of the cluster serves slot " + slot)
                    : Future.succeededFuture(owner);
        });
    }

    void move(int slot, Node owner) {
        owners.set(slot, owner);
    }

    /** In random order, so that a node which is cut off from the others does not mislead for long. The seeds come last. */
    private List<Node> nodesToAsk() {
        var nodes = new ArrayList<>(primaries);
        Collections.shuffle(nodes);
        seeds.stream().filter(seed -> !nodes.contains(seed)).forEach(nodes::add);
        return nodes;
    }

    private Future<Set<Node>> askInTurn(List<Node> nodes) {
        Future<Set<Node>> answer = askForSlots(nodes.get(0));
        if (nodes.size() == 1) {
            return answer;
        }
        // A node that is merely down must not hide that another refuses the login.
        return answer.recover(failure -> askInTurn(nodes.subList(1, nodes.size()))
                .recover(later -> Future.failedFuture(RefusedException.isRefusal(failure) ? failure : later)));
    }

    private Future<Set<Node>> askForSlots(Node source) {
        return connections
                .send(loop, source, Request.cmd(Command.CLUSTER, "SLOTS"))
                .map(ranges -> {
                    if (ranges.size() == 0) {
                        throw new IllegalStateException(
                                source + " knows of no slots: the cluster has not been created");
                    }
                    var found = new HashSet<Node>();
                    for (Response range : ranges) {
                        Node primary = nodeIn(range.get(2), source);
                        found.add(primary);
                        int last = range.get(1).toInteger();
                        for (int slot = range.get(0).toInteger(); slot <= last; slot++) {
                            owners.lazySet(slot, primary);
                        }
                    }
                    primaries = found;
                    return found;
                });
    }

    /** A node that does not know its own address leaves it out. */
    private static Node nodeIn(Response description, Node source) {
        Response host = description.get(0);
        return new Node(
                host == null || host.toString().isEmpty() ? source.host() : host.toString(),
                description.get(1).toInteger());
    }

    @Override
    public void close() {
        refresher.close();
    }
}
