package io.longpole.broker.check;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.connector.Connector;
import io.longpole.core.query.QueryText;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.ServiceStart;
import io.longpole.input.settings.Settings;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Validates the settings, sends a probe query to each resource, tries Redis, and prints what came of it. */
public final class Check {
    /** The first argument that asks a broker for a check in place of serving. */
    public static final String COMMAND = "check";

    private static final List<String> FLAGS = List.of("--config", "--query", "--format");
    private static final String USAGE = "check takes [--config FILE] [--query TEXT] [--format table|json]";

    private Check() {}

    /** Returns the exit status: 2 for bad flags or settings, 1 if a resource or Redis failed, else 0. */
    public static int run(List<String> arguments, Map<String, String> environment, PrintStream out) {
        try {
            Map<String, String> flags = flags(arguments);
            Optional<Path> file = Optional.ofNullable(
                            flags.getOrDefault("--config", environment.get("LONGPOLE_CONFIG")))
                    .map(Path::of);
            Settings settings = Settings.load(file, environment);
            String query = settings.cache().canonical(query(flags.getOrDefault("--query", "test")));
            Report report = probe(settings, UpstreamQuery.plain(query));
            out.print("json".equals(flags.get("--format")) ? report.toJson() : report.toText());
            out.flush();
            return report.hasFailure() ? 1 : 0;
        } catch (BadInputException | InvalidPathException e) {
            return ServiceStart.refuse(e);
        }
    }

    private static Map<String, String> flags(List<String> arguments) {
        var flags = new HashMap<String, String>();
        for (int i = 0; i < arguments.size(); i += 2) {
            if (!FLAGS.contains(arguments.get(i)) || i + 1 == arguments.size()) {
                throw new BadInputException(USAGE);
            }
            flags.put(arguments.get(i), arguments.get(i + 1));
        }
        if (!flags.getOrDefault("--format", "table").matches("table|json")) {
            throw new BadInputException(USAGE);
        }
        return flags;
    }

    private static String query(String typed) {
        String query = QueryText.normalize(typed);
        if (query.isEmpty() || QueryText.isTooLong(query)) {
            throw new BadInputException("--query takes from 1 to " + QueryText.MAX_LENGTH + " characters");
        }
        return query;
    }

    private static Report probe(Settings settings, UpstreamQuery upstreamQuery) {
        Vertx vertx = Vertx.vertx(new VertxOptions()
                .setFileSystemOptions(new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false)));
        try {
            List<CompletableFuture<Finding>> probes = settings.resources().stream()
                    .map(resource -> probe(resource, upstreamQuery, vertx))
                    .toList();
            List<Finding> findings =
                    probes.stream().map(CompletableFuture::join).toList();
            // Redis comes last, so that connecting to it adds nothing to the resources' times.
            Optional<RedisFinding> redis = Optional.of(settings.redis())
                    .filter(named -> named.access().hasUrl())
                    .map(named -> RedisFinding.probe(named, vertx));
            return new Report(upstreamQuery.query(), findings, redis);
        } finally {
            vertx.close().toCompletionStage().toCompletableFuture().join();
        }
    }

    private static CompletableFuture<Finding> probe(
            ResourceSettings resource, UpstreamQuery upstreamQuery, Vertx vertx) {
        if (resource.mock().isPresent()) {
            return completedFuture(Finding.skipped(resource));
        }
        var connector = new Connector(resource, vertx);
        long start = System.nanoTime();
        return connector
                .probe(upstreamQuery, resource.timeout())
                .map(probe -> Finding.of(resource, probe, Duration.ofNanos(System.nanoTime() - start)))
                .toCompletionStage()
                .toCompletableFuture();
    }
}
