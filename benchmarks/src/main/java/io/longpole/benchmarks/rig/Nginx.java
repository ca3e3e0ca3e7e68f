package io.longpole.benchmarks.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** nginx's {@code proxy_cache} in front of a broker. */
public record Nginx(ChildProcess server, Path cache) {
    /**
     * Returns once it serves.
     *
     * @param zone the size of its table of keys, from which it evicts the least recently used as soon as it is full
     * @param cacheControl what it tells the broker
     */
    public static Nginx start(Rig rig, ChildProcess broker, String zone, String cacheControl)
            throws IOException, InterruptedException {
        int port = Rig.freePort();
        Path settings = rig.write(
                "nginx" + port + "/nginx.conf",
                Commands.resource("nginx.conf")
                        .replace("@ZONE@", zone)
                        .replace("@CACHE_CONTROL@", cacheControl)
                        .replace("@BROKER@", Integer.toString(broker.port()))
                        .replace("@PORT@", Integer.toString(port)));
        ChildProcess server = rig.start(
                "nginx",
                port,
                List.of(
                        Commands.daemon("nginx"),
                        "-e",
                        "stderr",
                        "-p",
                        settings.getParent() + "/",
                        "-c",
                        settings.toString()),
                Map.of());
        server.await(() -> Http.answers(server.url() + "/healthz"));
        return new Nginx(server, settings.resolveSibling("cache"));
    }

    public long repliesHeld() {
        try (Stream<Path> files = Files.list(cache)) {
            // A name with a dot is a reply that is still arriving.
            return files.filter(file -> !file.getFileName().toString().contains("."))
                    .count();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
