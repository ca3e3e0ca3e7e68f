package io.longpole.store;

import static io.longpole.store.TestRedisProcess.ADMIN_PASSWORD;
import static io.longpole.store.TestRedisProcess.MAX_WAIT;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
        return standalone(TestHost.LOOPBACK);
    }

    public static TestRedisGroup standalone(TestHost host) {
        var tls = TestRedisCertificate.forHosts(List.of(host));
        var server = server(host, tls);
        return new TestRedisGroup(List.of(server), List.of(), settings("standalone", List.of(server), tls, Map.of()));
    }

    /** A primary, a replica and three sentinels. */
    public static TestRedisGroup sentinel() {
        return sentinel(Collections.nCopies(3, TestHost.LOOPBACK));
    }

    /** Each of three hosts has a sentinel. The first also has the primary, and the second the replica. */
    public static TestRedisGroup sentinel(List<TestHost> hosts) {
        var tls = TestRedisCertificate.forHosts(hosts);
        var primary = server(hosts.get(0), tls);
        String address = primary.host().address() + " " + primary.port();
        var replica = server(hosts.get(1), tls, "replicaof " + address);
        awaitInSync(replica);
        List<String> watch = secured(
                tls,
                "user watcher on >" + PASSWORD + " +ping +info +sentinel|get-master-addr-by-name",
                "sentinel monitor %s %s 2".formatted(MASTER, address),
                "sentinel auth-pass %s %s".formatted(MASTER, ADMIN_PASSWORD),
                "sentinel down-after-milliseconds %s %d".formatted(MASTER, DOWN_AFTER_MILLIS),
                "sentinel failover-timeout %s %d".formatted(MASTER, 2 * DOWN_AFTER_MILLIS));
        List<TestRedisProcess> sentinels = hosts.stream()
                .map(host -> new TestRedisProcess(host, watch, "--sentinel"))
                .toList();
        sentinels.forEach(sentinel -> await().atMost(MAX_WAIT)
                .until(() -> sentinel.ask(admin -> admin.info("sentinel")).contains("slaves=1,sentinels=3")));
        return new TestRedisGroup(
                List.of(primary, replica),
                sentinels,
                settings(
                        "sentinel",
                        sentinels,
                        tls,
                        Map.of("sentinel-master", MASTER, "sentinel-user", "watcher", "sentinel-password", PASSWORD)));
    }

    /** Three primaries with a third of the slots each, in their order; then, if asked for, a replica of each. */
    public static TestRedisGroup cluster(boolean hasReplicas) {
        return cluster(Collections.nCopies(hasReplicas ? 6 : 3, TestHost.LOOPBACK));
    }

    /** The same with a node on each of three or six hosts. */
    public static TestRedisGroup cluster(List<TestHost> hosts) {
        var tls = TestRedisCertificate.forHosts(hosts);
        List<TestRedisProcess> nodes = hosts.stream()
                .map(host -> server(
                        host,
                        tls,
                        "cluster-enabled yes",
                        "tls-cluster yes",
                        "cluster-require-full-coverage no",
                        "cluster-replica-validity-factor 0",
                        "cluster-node-timeout " + DOWN_AFTER_MILLIS))
                .toList();
        for (int i = 0; i < 3; i++) {
            int[] slots = IntStream.range(SLOTS * i / 3, SLOTS * (i + 1) / 3).toArray();
            nodes.get(i).ask(admin -> admin.clusterAddSlots(slots));
        }
        nodes.forEach(node -> node.ask(
                admin -> admin.clusterMeet(hosts.get(0).address(), nodes.get(0).port())));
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
        return new TestRedisGroup(nodes, List.of(), settings("cluster", nodes.subList(0, 2), tls, Map.of()));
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

    private static TestRedisProcess server(TestHost host, TestRedisCertificate tls, String... more) {
        List<String> lines = secured(tls, more);
        lines.addAll(List.of("masterauth " + ADMIN_PASSWORD, "user longpole on >" + PASSWORD + " " + RIGHTS));
        return new TestRedisProcess(host, lines);
    }

    private static List<String> secured(TestRedisCertificate tls, String... more) {
        var lines = new ArrayList<>(tls.settings());
        lines.addAll(List.of("tls-auth-clients yes", "requirepass " + ADMIN_PASSWORD));
        lines.addAll(List.of(more));
        return lines;
    }

    private static void awaitInSync(TestRedisProcess replica) {
        await().atMost(MAX_WAIT)
                .until(() -> replica.ask(admin -> admin.info("replication")).contains("master_link_status:up"));
    }

    private static Map<String, String> settings(
            String mode, List<TestRedisProcess> named, TestRedisCertificate tls, Map<String, String> more) {
        var all = new HashMap<>(more);
        all.putAll(Map.of("mode", mode, "user", "longpole", "password", PASSWORD));
        all.put("url", named.stream().map(TestRedisProcess::url).collect(joining(",")));
        all.put("ca-file", tls.file().toString());
        all.put("cert-file", tls.file().toString());
        all.put("key-file", tls.key().toString());
        return all;
    }
}
