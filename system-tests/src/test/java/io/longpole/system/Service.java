package io.longpole.system;

import static org.awaitility.Awaitility.await;

import io.longpole.store.TestHost;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One packaged service, started the way that a deployment would: as its executable under {@code -Dnative}. */
record Service(Program program, Http http) implements AutoCloseable {
    static final boolean IS_NATIVE = Boolean.getBoolean("native");

    static Service start(String name, Path settings, Map<String, String> environment) {
        return start(name, settings, environment, TestHost.LOOPBACK);
    }

    static Service start(String name, Path settings, Map<String, String> environment, TestHost host) {
        int port = Program.freePorts();
        var all = new HashMap<>(environment);
        Program.NO_WARM_UP.forEach(all::putIfAbsent);
        all.putAll(Map.of(
                "QUARKUS_HTTP_HOST",
                host.address(),
                "QUARKUS_HTTP_PORT",
                Integer.toString(port),
                "LONGPOLE_CONFIG",
                settings.toString(),
                "LONGPOLE_SUPERVISED",
                "true"));
        List<String> command = host.command(IS_NATIVE ? executable(name, all) : jar(name));
        return new Service(new Program(command, all), new Http(host.address(), port));
    }

    private static List<String> jar(String name) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String jar =
                Program.HOME.resolve("services/" + name + "/quarkus-run.jar").toString();
        return List.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", jar);
    }

    /** An executable ignores {@code JAVA_TOOL_OPTIONS}, so it gets their properties and heap size as arguments. */
    private static List<String> executable(String name, Map<String, String> environment) {
        Stream<String> options = Stream.of(
                        environment.getOrDefault("JAVA_TOOL_OPTIONS", "").split(" "))
                .filter(option -> option.startsWith("-D") || option.startsWith("-Xmx"));
        return Stream.concat(
                        Stream.of(
                                Program.HOME.resolve("native/longpole-" + name).toString()),
                        options)
                .toList();
    }

    Service awaitReady() {
        await().atMost(Program.MAX_WAIT)
                .failFast(() -> {
                    if (!program.process.isAlive()) {
                        throw new AssertionError("it ended early: " + program.err());
                    }
                })
                .until(this::isReady);
        return this;
    }

    /** False also when it does not listen. */
    boolean isReady() {
        try {
            return http.get("/q/health/ready").status() == 200;
        } catch (UncheckedIOException e) {
            return false;
        }
    }

    @Override
    public void close() {
        program.close();
    }
}
