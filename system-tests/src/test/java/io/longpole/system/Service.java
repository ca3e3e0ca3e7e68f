package io.longpole.system;

import static org.awaitility.Awaitility.await;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One packaged service, started the way that a deployment would. */
record Service(Program program, Http http) implements AutoCloseable {
    static Service start(String name, Path settings, Map<String, String> environment) {
        int port = Program.freePorts();
        var all = new HashMap<>(environment);
        all.putAll(Map.of(
                "QUARKUS_HTTP_HOST",
                "127.0.0.1",
                "QUARKUS_HTTP_PORT",
                Integer.toString(port),
                "LONGPOLE_CONFIG",
                settings.toString(),
                "LONGPOLE_SUPERVISED",
                "true"));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String jar =
                Program.HOME.resolve("services/" + name + "/quarkus-run.jar").toString();
        return new Service(new Program(List.of(java, "-XX:TieredStopAtLevel=1", "-jar", jar), all), new Http(port));
    }

    Service awaitReady() {
        await().atMost(Program.PATIENCE)
                .failFast(() -> {
                    if (!program.process.isAlive()) {
                        throw new AssertionError("it ended early: " + program.err());
                    }
                })
                .ignoreException(UncheckedIOException.class)
                .until(() -> http.get("/q/health/ready").status() == 200);
        return this;
    }

    @Override
    public void close() {
        program.close();
    }
}
