package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;
import redis.embedded.core.ExecutableProvider;

/**
 * One real redis-server that a test may kill, freeze and start again. It is the bundled Redis 6.2, unless the system
 * property {@code redis.server} names another executable, such as Valkey's.
 */
public final class TestRedisProcess implements AutoCloseable {
    public static final Duration MAX_WAIT = Duration.ofMinutes(1);
    public static final String ADMIN_PASSWORD = "admin-secret";

    private static final int CLUSTER_BUS_OFFSET = 10_000;
    private static File executable;

    private final TestHost host;
    private final int adminPort = freePorts();
    private final boolean usesTls;
    private final boolean hasPassword;
    private final Path folder;
    private final List<String> command = new ArrayList<>();
    private Process process;

    public TestRedisProcess(List<String> settings, String... flags) {
        this(TestHost.LOOPBACK, settings, flags);
    }

    /** With TLS it also has a plain port, through which the test looks on. */
    public TestRedisProcess(TestHost host, List<String> settings, String... flags) {
        this.host = host;
        usesTls = settings.stream().anyMatch(line -> line.startsWith("tls-"));
        hasPassword = settings.contains("requirepass " + ADMIN_PASSWORD);
        var lines = new ArrayList<>(List.of("bind " + host.address(), "port " + adminPort, "save \"\""));
        if (usesTls) {
            lines.add("tls-port " + port());
        }
        lines.addAll(settings);
        try {
            folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "redis-");
            command.addAll(List.of(
                    executable(),
                    Files.write(folder.resolve("redis.conf"), lines).toString()));
            command.addAll(List.of(flags));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        start();
    }

    /** Sends a signal by its name, such as STOP or CONT. */
    public static void signal(Process process, String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
            assertThat(kill.onExit().join().exitValue()).isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void start() {
        try {
            Files.deleteIfExists(folder.resolve("dump.rdb"));
            process = new ProcessBuilder(host.command(command))
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        await().atMost(MAX_WAIT)
                .pollInterval(Duration.ofMillis(20))
                .failFast(() -> assertThat(process.isAlive())
                        .as(Files.readString(folder.resolve("log")))
                        .isTrue())
                .ignoreExceptionsInstanceOf(JedisException.class)
                .until(() -> ask(Jedis::ping).equals("PONG"));
    }

    public TestHost host() {
        return host;
    }

    /** The port for clients. */
    public int port() {
        return usesTls ? adminPort + 1 : adminPort;
    }

    public String url() {
        return (usesTls ? "rediss" : "redis") + "://" + host.address() + ":" + port();
    }

    /** Acts as the admin, over a connection of its own. */
    public <T> T ask(Function<Jedis, T> question) {
        try (var admin = new Jedis(host.address(), adminPort, (int) MAX_WAIT.toMillis())) {
            if (hasPassword) {
                admin.auth(ADMIN_PASSWORD);
            }
            return question.apply(admin);
        }
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public boolean isPrimary() {
        return isAlive() && ask(admin -> admin.info("replication")).contains("role:master");
    }

    public void freeze() {
        signal(process, "STOP");
    }

    public void resume() {
        signal(process, "CONT");
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }

    private static synchronized String executable() throws IOException {
        String named = System.getProperty("redis.server", "");
        if (!named.isEmpty()) {
            return named;
        }
        if (executable == null) {
            File folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "redis-")
                    .toFile();
            executable = ExecutableProvider.newJarResourceProvider(folder).get();
        }
        return executable.getPath();
    }

    /** Two in a row, and those of their cluster buses, below the range that the system hands out by itself. */
    private static int freePorts() {
        return ThreadLocalRandom.current()
                .ints(1_500, 3_000)
                .map(half -> half * 2)
                .filter(port -> IntStream.of(0, 1, CLUSTER_BUS_OFFSET, CLUSTER_BUS_OFFSET + 1)
                        .allMatch(offset -> isFree(port + offset)))
                .findFirst()
                .orElseThrow();
    }

    private static boolean isFree(int port) {
        try (var socket = new ServerSocket(port)) {
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
