package io.longpole.benchmarks.rig;

import io.longpole.input.settings.RedisSettings;
import io.longpole.input.settings.Settings;
import io.longpole.store.Shards;
import io.longpole.store.redis.RedisClient;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An empty Redis, and whatever a benchmark starts beside it. All of it ends when the rig is closed, or this JVM is. */
public final class Rig implements AutoCloseable {
    private static final Path HOME = Path.of(System.getProperty("longpole.home"));

    private final boolean isNative;
    private final Path scratch = Files.createTempDirectory("longpole-benchmark-");
    private final List<ChildProcess> children = new CopyOnWriteArrayList<>();
    private final Vertx vertx = Vertx.vertx();
    private final ChildProcess redis;
    private final RedisSettings redisSettings;
    private final RedisClient client;

    public Rig(boolean isNative) throws IOException, InterruptedException {
        this.isNative = isNative;
        Runtime.getRuntime().addShutdownHook(new Thread(this::clear));
        // Under root, nginx's workers run as nobody.
        Files.setPosixFilePermissions(scratch, PosixFilePermissions.fromString("rwx--x--x"));
        int port = freePort();
        this.redis = start(
                "redis",
                port,
                List.of("redis-server", "--bind", "127.0.0.1", "--port", Integer.toString(port), "--save", ""),
                Map.of());
        redis.await(() -> Files.readString(redis.log()).contains("Ready to accept"));
        this.redisSettings = Settings.load(
                        Optional.empty(), Map.of("LONGPOLE_RESOURCES_A_TYPE", "mock", "LONGPOLE_REDIS_URL", redisUrl()))
                .redis();
        this.client = new RedisClient(vertx, redisSettings.access(), Duration.ofMinutes(1));
    }

    /**
     * Starts a service of the distribution, and returns once it is ready.
     *
     * @param settings what stands under {@code longpole:} in a settings file
     * @param options {@code -Xmx} and {@code -D}, which a JVM and an executable both take
     */
    public ChildProcess service(String name, String settings, String... options)
            throws IOException, InterruptedException {
        int port = freePort();
        var command = new ArrayList<String>();
        command.add(isNative ? HOME.resolve("native/longpole-" + name).toString() : Commands.jdkTool("java"));
        command.addAll(List.of(options));
        if (!isNative) {
            // Earlier releases have no such file.
            Path shipped = HOME.resolve("services/jvm.options");
            if (Files.exists(shipped)) {
                command.add(1, "@" + shipped);
            }
            command.addAll(List.of(
                    "-jar",
                    HOME.resolve("services/" + name + "/quarkus-run.jar").toString()));
        }
        Path file = write(name + port + ".yaml", "longpole:\n" + settings.indent(2));
        ChildProcess service = start(
                name,
                port,
                command,
                Map.ofEntries(
                        Map.entry("LONGPOLE_CONFIG", file.toString()),
                        Map.entry("LONGPOLE_REDIS_URL", redisUrl()),
                        Map.entry("LONGPOLE_ADMIN_TOKEN", "benchmark"),
                        Map.entry("QUARKUS_HTTP_HOST", "127.0.0.1"),
                        Map.entry("QUARKUS_HTTP_PORT", Integer.toString(port))));
        return service.await(() -> Http.answers(service.url() + "/q/health/ready"));
    }

    /** Runs {@code longpole up} with its own Redis, and returns once it says that it is up. */
    public ChildProcess up(String settings) throws IOException, InterruptedException {
        int port = freePort();
        Path file = write("up" + port + ".yaml", "longpole:\n" + settings.indent(2));
        ChildProcess up = start(
                "up",
                port,
                List.of(
                        HOME.resolve("bin/longpole").toString(),
                        "up",
                        "--port",
                        Integer.toString(port),
                        "--config",
                        file.toString()),
                Map.of());
        return up.await(() -> Files.readString(up.log()).contains("Longpole is up"));
    }

    /** Runs the {@code longpole} command, and returns its output. */
    public String longpole(String... arguments) throws IOException, InterruptedException {
        return Commands.output(
                Stream.concat(Stream.of(HOME.resolve("bin/longpole").toString()), Stream.of(arguments))
                        .toList());
    }

    ChildProcess start(String name, int port, List<String> command, Map<String, String> environment)
            throws IOException {
        Path log = scratch.resolve(name + port + ".log");
        var builder = new ProcessBuilder(command)
                .directory(scratch.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(variable -> variable.startsWith("LONGPOLE_"));
        builder.environment().putAll(environment);
        var child = new ChildProcess(name, builder.start(), port, log);
        children.add(child);
        return child;
    }

    Path write(String name, String content) throws IOException {
        Path file = scratch.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, content);
    }

    static int freePort() throws IOException {
        try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    public Vertx vertx() {
        return vertx;
    }

    public ChildProcess redis() {
        return redis;
    }

    private String redisUrl() {
        return "redis://127.0.0.1:" + redis.port();
    }

    public Shards shards() {
        return new Shards(client, redisSettings);
    }

    public Response ask(String command, Object... arguments) {
        return client.channel("0")
                .send(Request.cmd(Command.create(command), arguments))
                .toCompletionStage()
                .toCompletableFuture()
                .join();
    }

    /** A field of the only shard's state, such as {@code entries}. */
    public long state(String field) {
        return ask("HGET", "lp:{0}:state", field).toLong();
    }

    /** Whether the manager has dealt with every event. It leaves the last one in the stream. */
    public boolean isManagerIdle() {
        return ask("XLEN", "lp:{0}:events").toLong() <= 1;
    }

    /** The number that follows a label in Redis's INFO, or 0. */
    public double info(String label) {
        Matcher number = Pattern.compile("(?m)^" + label + "(\\d+)")
                .matcher(ask("INFO", "all").toString());
        return number.find() ? Double.parseDouble(number.group(1)) : 0;
    }

    @Override
    public void close() {
        client.close();
        vertx.close().toCompletionStage().toCompletableFuture().join();
        clear();
    }

    private void clear() {
        children.forEach(ChildProcess::close);
        try (Stream<Path> files = Files.walk(scratch)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException e) {
            // An earlier call has deleted it.
        }
    }
}
