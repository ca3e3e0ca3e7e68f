package io.longpole.benchmarks.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A server that a benchmark has started. */
public record ChildProcess(String name, Process process, int port, Path log) implements AutoCloseable {
    private static final Duration START_LIMIT = Duration.ofMinutes(1);

    /** Something that may not be so yet. */
    public interface Condition {
        boolean holds() throws IOException, InterruptedException;
    }

    public String url() {
        return "http://127.0.0.1:" + port;
    }

    /** Fails if the process ends first. */
    public ChildProcess await(Condition condition) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + START_LIMIT.toNanos();
        while (!condition.holds()) {
            if (!process.isAlive() || System.nanoTime() - deadline > 0) {
                throw new IOException("waited in vain for " + name + ", which logged:\n" + Files.readString(log));
            }
            Thread.sleep(5);
        }
        return this;
    }

    /** With that of its workers. */
    public double cpuMicros() {
        return Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .mapToDouble(each ->
                        each.info().totalCpuDuration().orElse(Duration.ZERO).toNanos() / 1e3)
                .sum();
    }

    public double residentMegabytes() throws IOException, InterruptedException {
        return Double.parseDouble(Commands.output(List.of("ps", "-o", "rss=", "-p", pid()))) / 1024;
    }

    /** What a full collection leaves of a JVM's heap. */
    public double liveHeapMegabytes() throws IOException, InterruptedException {
        String histogram = Commands.output(List.of(Commands.jdkTool("jcmd"), pid(), "GC.class_histogram"))
                .strip();
        return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' '))) / (1 << 20);
    }

    public void signal(String name) throws IOException, InterruptedException {
        Commands.output(List.of("sh", "-c", "kill -" + name + " " + pid()));
    }

    /** Fails if the process has ended, with its log, which is about to be deleted. */
    private String pid() throws IOException {
        if (!process.isAlive()) {
            throw new IOException(
                    name + " ended with " + process.exitValue() + ", and logged:\n" + Files.readString(log));
        }
        return Long.toString(process.pid());
    }

    @Override
    public void close() {
        List<ProcessHandle> workers = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        workers.forEach(ProcessHandle::destroyForcibly);
    }
}
