package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A packaged service or command, running as a process. */
final class Program implements AutoCloseable {
    static final Duration MAX_WAIT = Duration.ofMinutes(2);
    static final Path HOME = Path.of("../distribution/target/unpacked/longpole").toAbsolutePath();

    final Process process;
    private final Path out;
    private final Path err;

    /** The tests start many brokers, and measure none. */
    static final Map<String, String> NO_WARM_UP = Map.of("LONGPOLE_SEARCH_WARM_UP", "0s");

    Program(List<String> command, Map<String, String> environment) {
        try {
            Path logs = Files.createTempDirectory(Path.of("target"), "program-");
            out = logs.resolve("out");
            err = logs.resolve("err");
            var builder =
                    new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("LONGPOLE_"));
            builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
            builder.environment().putAll(environment);
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Program longpole(Object... arguments) {
        return command(HOME, arguments);
    }

    static Program command(Path home, Object... arguments) {
        return run(List.of(arguments).contains("up") ? NO_WARM_UP : Map.of(), home.resolve("bin/longpole"), arguments);
    }

    static Program run(Map<String, String> environment, Object command, Object... arguments) {
        return new Program(
                Stream.concat(Stream.of(command), Stream.of(arguments))
                        .map(String::valueOf)
                        .toList(),
                environment);
    }

    /** The first of ten free ports in a row, below the range that the system hands out by itself. */
    static int freePorts() {
        return ThreadLocalRandom.current()
                .ints(2_000, 3_000)
                .map(slot -> slot * 10)
                .filter(first -> IntStream.range(first, first + 10).allMatch(Program::isFree))
                .findFirst()
                .orElseThrow();
    }

    static boolean isFree(int port) {
        try (var socket = new ServerSocket(port)) {
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    String out() {
        return read(out);
    }

    String err() {
        return read(err);
    }

    Program awaitOutput(String text) {
        await().atMost(MAX_WAIT).until(() -> out().contains(text) || !process.isAlive());
        if (!out().contains(text)) {
            throw new AssertionError("it ended early: " + err());
        }
        return this;
    }

    int exitStatus() {
        return exitStatus(MAX_WAIT);
    }

    int exitStatus(Duration maxWait) {
        await().atMost(maxWait).until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** What a command printed, once it has succeeded. */
    String output() {
        return output(MAX_WAIT);
    }

    String output(Duration maxWait) {
        int status = exitStatus(maxWait);
        assertThat(status).as(err()).isZero();
        return out();
    }

    JsonNode json() throws IOException {
        return Http.JSON.readTree(output());
    }

    @Override
    public void close() {
        process.destroy();
        try {
            if (!process.waitFor(30, TimeUnit.SECONDS)) {
                process.destroyForcibly();
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
