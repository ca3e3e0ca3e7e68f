package io.longpole.cli.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.ServiceStart;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A process of ours that stops when its standard input closes. The system closes that pipe when we die, so nothing is
 * left behind even by a {@code kill -9}.
 */
final class ChildProcess {
    private static final Duration START_LIMIT = Duration.ofMinutes(2);
    private static final Duration STOP_LIMIT = Duration.ofSeconds(8);
    private static final long POLL_MILLIS = 50;
    /** How a service starts the one line with which it refuses to run. */
    private static final String REFUSAL = "longpole: ";

    private final String name;
    private final Process process;
    private final Thread reader;
    private volatile String lastLine = "";

    ChildProcess(String name, ProcessBuilder command, Consumer<String> log) throws IOException {
        this.name = name;
        this.process = command.redirectErrorStream(true).start();
        this.reader = new Thread(() -> relay(log), name + "-log");
        reader.setDaemon(true);
        reader.start();
    }

    private void relay(Consumer<String> log) {
        try (BufferedReader output = process.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                // Whatever follows a refusal is the noise of stopping.
                if (!lastLine.startsWith(REFUSAL)) {
                    lastLine = line;
                    if (!line.startsWith(REFUSAL)) {
                        log.accept("[" + name + "] " + line);
                    }
                }
            }
        } catch (IOException e) {
            // The process has ended, which those who wait for it will report.
        }
    }

    void await(BooleanSupplier isReady) throws InterruptedException {
        long deadline = System.nanoTime() + START_LIMIT.toNanos();
        while (!isReady.getAsBoolean()) {
            if (process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                throw causeOfExit();
            }
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException(name + " did not start within " + START_LIMIT.toSeconds() + " s");
            }
        }
    }

    CompletableFuture<ChildProcess> onExit() {
        return process.onExit().thenApply(ended -> this);
    }

    RuntimeException causeOfExit() throws InterruptedException {
        reader.join(STOP_LIMIT.toMillis());
        if (process.exitValue() == ServiceStart.BAD_INPUT && lastLine.startsWith(REFUSAL)) {
            return new BadInputException(lastLine.substring(REFUSAL.length()));
        }
        return new IllegalStateException(name + " stopped with status " + process.exitValue()
                + (lastLine.isBlank() ? "" : "; its last line was: " + lastLine));
    }

    void askToStop() {
        try {
            process.getOutputStream().close();
        } catch (IOException e) {
            process.destroy();
        }
    }

    void awaitStop() throws InterruptedException {
        if (!process.waitFor(STOP_LIMIT.toMillis(), TimeUnit.MILLISECONDS)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().waitFor();
        }
    }
}
