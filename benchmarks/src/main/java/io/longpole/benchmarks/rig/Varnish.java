package io.longpole.benchmarks.rig;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Varnish in front of a broker, with its replies in memory. */
public final class Varnish {
    private Varnish() {}

    /** Returns once it serves. */
    public static ChildProcess start(Rig rig, ChildProcess broker) throws IOException, InterruptedException {
        int port = Rig.freePort();
        Path settings = rig.write(
                "varnish" + port + "/default.vcl",
                Commands.resource("default.vcl").replace("@BROKER@", Integer.toString(broker.port())));
        ChildProcess server = rig.start(
                "varnish",
                port,
                List.of(
                        Commands.daemon("varnishd"),
                        "-F",
                        "-j",
                        "none",
                        "-T",
                        "none",
                        "-a",
                        "127.0.0.1:" + port,
                        "-s",
                        "malloc,1g",
                        "-p",
                        "http_gzip_support=off",
                        "-n",
                        settings.resolveSibling("work").toString(),
                        "-f",
                        settings.toString()),
                Map.of());
        return server.await(() -> Http.answers(server.url() + "/healthz"));
    }
}
