package io.longpole.cli.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.cli.output.TextTable;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.RedisAccess;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Redis and the services as processes. They all stop when it is closed, or when we are told to end. */
final class LocalSystem implements AutoCloseable {
    private static final int PROBE_MILLIS = 2_000;

    /** The probe misses some refusals, such as that of the primary behind a sentinel. The manager would never be ready. */
    private static final Pattern REFUSED = Pattern.compile("\"redis-access\",\\s*\"status\":\\s*\"DOWN\"");

    private final PrintWriter err;
    private final Path scratch = Files.createTempDirectory("longpole-");
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final List<ChildProcess> services = new ArrayList<>();
    private final List<ChildProcess> redis = new ArrayList<>();
    private volatile Optional<DataFolder> dataFolder = Optional.empty();

    LocalSystem(PrintWriter err) throws IOException {
        this.err = err;
        Runtime.getRuntime().addShutdownHook(new Thread(this::close, "stop-services"));
    }

    /** Settings of six mock resources, as a file that the services can read. */
    Path demoSettings() throws IOException {
        Path file = scratch.resolve("demo.yaml");
        try (InputStream bundled = LocalSystem.class.getResourceAsStream("demo.yaml")) {
            Files.copy(Objects.requireNonNull(bundled), file);
        }
        return file;
    }

    /** Returns once everything serves, with a table of where. */
    String start(LaunchPlan plan) throws IOException, InterruptedException {
        Endpoints at = plan.endpoints();
        plan.warnings().forEach(warning -> err.println("warning: " + warning));
        var addresses = new TextTable()
                .row("Search page", at.brokerUrl() + "/")
                .row("Search API", plan.searchUrl() + "?q=red+shoes&format=json")
                .row("Dashboard", at.managerUrl() + "/")
                .row("Admin API", at.managerUrl() + "/api/cache");
        if (at.host().isAnyLocalAddress()) {
            addresses.row("Listening on", "every address of this machine");
        }
        plan.madeToken().ifPresent(token -> addresses.row("Admin token", token.reveal()));

        var environment = new HashMap<>(plan.environment());
        if (plan.embedsRedis()) {
            String url = startRedis(plan.data());
            environment.put(LaunchPlan.REDIS_URL, url);
            addresses.row("Redis", url);
        }
        String host = at.host().getHostAddress();
        var urls = new LinkedHashMap<ChildProcess, String>();
        urls.put(startService("broker", plan.file(), host, at.port(), environment), at.brokerUrl());
        urls.put(startService("manager", plan.file(), host, at.port() + 1, environment), at.managerUrl());
        if (plan.runsMock()) {
            urls.put(startService("mock", plan.file(), Endpoints.LOOPBACK, at.mockPort(), environment), at.mockUrl());
            addresses.row("Mock resources", at.mockUrl() + "/calls");
        }
        for (Map.Entry<ChildProcess, String> service : urls.entrySet()) {
            service.getKey().await(() -> isReady(service.getValue()));
        }
        return addresses.toString();
    }

    private String startRedis(Optional<Path> data) throws IOException, InterruptedException {
        dataFolder = data.map(DataFolder::open);
        int port;
        try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = socket.getLocalPort();
        }
        // Its log is advice on kernel settings, which means little for so small a store.
        spawn("Redis", EmbeddedRedis.command(port, scratch, dataFolder.map(DataFolder::path)), line -> {}, redis)
                .await(() -> RedisProbe.answers(new RedisAccess.Node(Endpoints.LOOPBACK, port)));
        return "redis://" + Endpoints.LOOPBACK + ":" + port;
    }

    private ChildProcess startService(
            String name, Path settings, String host, int port, Map<String, String> environment) throws IOException {
        ProcessBuilder command = ServiceJar.command(name, List.of("--config", settings.toString()), environment);
        command.environment().putIfAbsent("QUARKUS_LOG_LEVEL", "WARN");
        command.environment().put("QUARKUS_HTTP_HOST", host);
        command.environment().put("QUARKUS_HTTP_PORT", Integer.toString(port));
        return spawn(name, command, this::log, services);
    }

    private synchronized ChildProcess spawn(
            String name, ProcessBuilder command, Consumer<String> log, List<ChildProcess> group) throws IOException {
        if (stopping.getCount() == 0) {
            throw new IllegalStateException("stopped while starting");
        }
        var child = new ChildProcess(name, command, log);
        group.add(child);
        return child;
    }

    private void log(String line) {
        if (stopping.getCount() > 0) {
            err.println(line);
        }
    }

    private static boolean isReady(String url) {
        try {
            var connection = (HttpURLConnection)
                    URI.create(url + "/q/health/ready").toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(PROBE_MILLIS);
            connection.setReadTimeout(PROBE_MILLIS);
            if (connection.getResponseCode() == HttpURLConnection.HTTP_OK) {
                return true;
            }
            try (InputStream checks = connection.getErrorStream()) {
                if (checks != null
                        && REFUSED.matcher(new String(checks.readAllBytes(), UTF_8))
                                .find()) {
                    throw new BadInputException("cannot use Redis: it refuses the manager, whose log above says why");
                }
            }
            return false;
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns if we are told to end, and throws if a process ends first. */
    void serve() throws InterruptedException {
        var ended = (ChildProcess) CompletableFuture.anyOf(Stream.concat(services.stream(), redis.stream())
                        .map(ChildProcess::onExit)
                        .toArray(CompletableFuture<?>[]::new))
                .join();
        // Ctrl-C goes to the children too, and one of them may be quicker than we are.
        if (!stopping.await(1, TimeUnit.SECONDS)) {
            throw ended.causeOfExit();
        }
    }

    @Override
    public synchronized void close() {
        stopping.countDown();
        try {
            // Redis goes last, so that the manager can give up its leases.
            for (List<ChildProcess> group : List.of(services, redis)) {
                group.forEach(ChildProcess::askToStop);
                for (ChildProcess child : group) {
                    child.awaitStop();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        dataFolder.ifPresent(DataFolder::close);
        try (Stream<Path> files = Files.walk(scratch)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException e) {
            // An earlier call has deleted it.
        }
    }
}
