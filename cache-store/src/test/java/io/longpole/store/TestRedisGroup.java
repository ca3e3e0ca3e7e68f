package io.longpole.store;

import static io.longpole.store.TestRedisProcess.ADMIN_PASSWORD;
import static io.longpole.store.TestRedisProcess.MAX_WAIT;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import redis.clients.jedis.Jedis;

/**
 * Real servers in one of the three modes. All ask for TLS with a client certificate, and for an ACL user with no more rights than docs/cluster.md
 * lists.
 *
 * @param settings the values under {@code longpole.redis} that lead to it
 */
public record TestRedisGroup(
        List<TestRedisProcess> servers, List<TestRedisProcess> sentinels, Map<String, String> settings)
        implements AutoCloseable {
    public static final String PASSWORD = "p@ss/w:rd,%41+";

    private static final String RIGHTS =
            "~lp:* +@read +@write -@dangerous +eval +evalsha +time +ping +info +select +asking +cluster|slots";
    private static final String MASTER = "cache";
    private static final int SLOTS = 16_384;
    private static final int DOWN_AFTER_MILLIS = 2_000;

    public static TestRedisGroup standalone() {
        var server = server();
        return new TestRedisGroup(List.of(server), List.of(), settings("standalone", List.of(server), Map.of()));
    }

    /** A primary, a replica and three sentinels. */
    public static TestRedisGroup sentinel() {
        var primary = server();
        var replica = server("replicaof 127.0.0.1 " + primary.port());
        awaitInSync(replica);
        List<String> watch = secured(
                "user watcher on >" + PASSWORD + " +ping +info +sentinel|get-master-addr-by-name",
                "sentinel monitor %s 127.0.0.1 %d 2".formatted(MASTER, primary.port()),
                "sentinel auth-pass %s %s".formatted(MASTER, ADMIN_PASSWORD),
                "sentinel down-after-milliseconds %s %d".formatted(MASTER, DOWN_AFTER_MILLIS),
                "sentinel failover-timeout %s %d".formatted(MASTER, 2 * DOWN_AFTER_MILLIS));
        List<TestRedisProcess> sentinels = Stream.generate(() -> new TestRedisProcess(watch, "--sentinel"))
                .limit(3)
                .toList();
        sentinels.forEach(sentinel -> await().atMost(MAX_WAIT)
                .until(() -> sentinel.ask(admin -> admin.info("sentinel")).contains("slaves=1,sentinels=3")));
        return new TestRedisGroup(
                List.of(primary, replica),
                sentinels,
                settings(
                        "sentinel",
                        sentinels,
                        Map.of("sentinel-master", MASTER, "sentinel-user", "watcher", "sentinel-password", PASSWORD)));
    }

    /** Three primaries with a third of the slots each, in their order; then, if asked for, a replica of each. */
    public static TestRedisGroup cluster(boolean hasReplicas) {
        List<TestRedisProcess> nodes = Stream.generate(() -> server(
                        "cluster-enabled yes",
                        "tls-cluster yes",
                        "cluster-require-full-coverage no",
                        "cluster-replica-validity-factor 0",
                        "cluster-node-timeout " + DOWN_AFTER_MILLIS))
                .limit(hasReplicas ? 6 : 3)
                .toList();
        for (int i = 0; i < 3; i++) {
            int[] slots = IntStream.range(SLOTS * i / 3, SLOTS * (i + 1) / 3).toArray();
            nodes.get(i).ask(admin -> admin.clusterAddSlots(slots));
        }
        nodes.forEach(node ->
                node.ask(admin -> admin.clusterMeet("127.0.0.1", nodes.get(0).port())));
        List<String> ids =
                nodes.stream().map(node -> node.ask(Jedis::clusterMyId)).toList();
        for (TestRedisProcess node : nodes) {
            await().atMost(MAX_WAIT)
                    .until(() -> ids.stream().allMatch(node.ask(Jedis::clusterNodes)::contains)
                            && node.ask(Jedis::clusterInfo).matches("(?s).*state:ok.*slots_ok:" + SLOTS + ".*"));
        }
        for (int i = 3; i < nodes.size(); i++) {
            String primary = ids.get(i - 3);
            nodes.get(i).ask(admin -> admin.clusterReplicate(primary));
        }
        nodes.subList(3, nodes.size()).forEach(TestRedisGroup::awaitInSync);
        // Only a replica that the others know as one gets their votes.
        nodes.forEach(node -> await().atMost(MAX_WAIT)
                .until(() -> node.ask(Jedis::clusterNodes).split("slave", -1).length - 1 == nodes.size() - 3));
        return new TestRedisGroup(nodes, List.of(), settings("cluster", nodes.subList(0, 2), Map.of()));
    }

    public List<TestRedisProcess> primaries() {
        return servers.stream().filter(TestRedisProcess::isPrimary).toList();
    }

    /** The settings, with some of them changed. An empty value counts as none. */
    public Map<String, String> settingsWith(Map<String, String> changes) {
        var all = new HashMap<>(settings);
        all.putAll(changes);
        return all;
    }

    @Override
    public void close() {
        sentinels.forEach(TestRedisProcess::close);
        servers.forEach(TestRedisProcess::close);
    }

    private static TestRedisProcess server(String... more) {
        List<String> lines = secured(more);
        lines.addAll(List.of("masterauth " + ADMIN_PASSWORD, "user longpole on >" + PASSWORD + " " + RIGHTS));
        return new TestRedisProcess(lines);
    }

    private static List<String> secured(String... more) {
        var lines = new ArrayList<>(TestRedisCertificate.forLoopback().settings());
        lines.addAll(List.of("tls-auth-clients yes", "requirepass " + ADMIN_PASSWORD));
        lines.addAll(List.of(more));
        return lines;
    }

    private static void awaitInSync(TestRedisProcess replica) {
        await().atMost(MAX_WAIT)
                .until(() -> replica.ask(admin -> admin.info("replication")).contains("master_link_status:up"));
    }

    private static Map<String, String> settings(String mode, List<TestRedisProcess> named, Map<String, String> more) {
        var all = new HashMap<>(more);
        all.putAll(Map.of("mode", mode, "user", "longpole", "password", PASSWORD));
        all.put("url", named.stream().map(TestRedisProcess::url).collect(joining(",")));
        all.put("ca-file", TestRedisCertificate.forLoopback().file().toString());
        all.put("cert-file", TestRedisCertificate.forLoopback().file().toString());
        all.put("key-file", TestRedisCertificate.forLoopback().key().toString());
        return all;
    }
}
