package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.store.TestHost;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * Hosts in network namespaces, on one bridge. The test itself reaches every host at all times.
 *
 * <p>Faults are nftables rules inside the hosts, so the machine gets nothing but one link to the bridge. A namespace has no name.
 * It lives as long as a process that reads from this JVM, so none outlasts the test, however that ends.
 */
final class Network implements AutoCloseable {
    private final List<Process> holders = new ArrayList<>();
    private final String subnet;
    private final Process bridge;
    private int lastAddress = 1;
    private int lastTable;

    /** Skips the test where namespaces cannot be had. */
    Network() {
        Prerequisite.require(
                Stream.of("ip", "nft", "nsenter", "unshare")
                        .allMatch(tool -> Prerequisite.onPath(tool).isPresent()),
                "iproute2, nftables and util-linux");
        Prerequisite.require(
                start(List.of("unshare", "--net", "nft", "list", "tables"))
                                .onExit()
                                .join()
                                .exitValue()
                        == 0,
                "root, to make network namespaces with nftables in them");
        subnet = freeSubnet();
        bridge = newNamespace();
        run(inside(bridge), "ip -batch -", "link add name switch type bridge\nlink set switch up\n");
        plugIn(List.of(), "lp" + bridge.pid(), ownAddress());
    }

    /** Where the hosts reach the test. */
    String ownAddress() {
        return subnet + 1;
    }

    TestHost addHost() {
        var host = new TestHost(subnet + ++lastAddress, inside(newNamespace()));
        run(host.launcher(), "ip link set lo up", "");
        plugIn(host.launcher(), "eth0", host.address());
        return host;
    }

    List<TestHost> addHosts(int count) {
        return Stream.generate(this::addHost).limit(count).toList();
    }

    /** Drops every packet between the two sides, without a word to its sender. Returns what heals that. */
    Runnable cut(List<TestHost> side, List<TestHost> otherSide) {
        return lose(100, side, otherSide);
    }

    /** Drops a share of the packets between the two sides. Returns what heals that. */
    Runnable lose(int percent, List<TestHost> side, List<TestHost> otherSide) {
        List<Runnable> repairs = List.of(drop(percent, side, otherSide), drop(percent, otherSide, side));
        return () -> repairs.forEach(Runnable::run);
    }

    /** Drops a share of the packets in one direction. Returns what heals that. */
    Runnable drop(int percent, List<TestHost> senders, List<TestHost> receivers) {
        assertThat(receivers).as("hosts that get a firewall").doesNotContain(TestHost.LOOPBACK);
        // Each fault has its own table, so that faults can overlap.
        String table = "table ip fault" + ++lastTable;
        String rules = """
                %s {
                  chain arriving {
                    type filter hook input priority 0;
                    ip saddr { %s } %s drop
                  }
                }
                """.formatted(
                        table,
                        senders.stream().map(TestHost::address).collect(joining(", ")),
                        percent < 100 ? "numgen random mod 100 < " + percent : "");
        receivers.forEach(host -> run(host.launcher(), "nft -f -", rules));
        return () -> receivers.forEach(host -> run(host.launcher(), "nft delete " + table, ""));
    }

    private void plugIn(List<String> launcher, String link, String address) {
        String port = "port" + address.substring(subnet.length());
        run(launcher, "ip -batch -", """
                link add name %s type veth peer name %s netns %d
                address add %s/24 dev %1$s
                link set %1$s up
                """.formatted(link, port, bridge.pid(), address));
        run(inside(bridge), "ip link set " + port + " master switch up", "");
    }

    /** From the range that RFC 2544 sets aside for tests. */
    private static String freeSubnet() {
        String routes = run(List.of(), "ip -4 route show table all", "");
        return ThreadLocalRandom.current()
                .ints(1_000, 0, 256)
                .mapToObj(third -> "198.18." + third + ".")
                .filter(prefix -> !routes.contains(prefix))
                .findFirst()
                .orElseThrow();
    }

    private Process newNamespace() {
        // It ignores the signals that end a build, so that the hosts' route stays for as long as this JVM may send to
        // them.
        Process holder = start(List.of("unshare", "--net", "sh", "-c", "trap '' HUP INT TERM; echo; exec cat"));
        holders.add(holder);
        try {
            // Until it has spoken, its namespace may still be the machine's.
            assertThat(holder.getInputStream().read()).isEqualTo('\n');
            assertThat(Files.readSymbolicLink(namespaceOf(holder)))
                    .isNotEqualTo(Files.readSymbolicLink(Path.of("/proc/self/ns/net")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return holder;
    }

    private static Path namespaceOf(Process holder) {
        return Path.of("/proc", Long.toString(holder.pid()), "ns", "net");
    }

    private static List<String> inside(Process holder) {
        return List.of("nsenter", "--net=" + namespaceOf(holder));
    }

    private static String run(List<String> launcher, String command, String input) {
        Process process = start(
                Stream.concat(launcher.stream(), Stream.of(command.split(" "))).toList());
        try {
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .as("%s: %s", command, output)
                    .isZero();
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Process start(List<String> command) {
        try {
            return new ProcessBuilder(command).redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        holders.forEach(holder -> holder.destroyForcibly().onExit().join());
    }
}
