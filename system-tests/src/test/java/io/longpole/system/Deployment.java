package io.longpole.system;

import io.longpole.store.TestHost;
import io.longpole.store.TestRedisProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** One service on a host of its own, through all its restarts. */
final class Deployment {
    final TestHost host;
    final List<Service> everStarted = new CopyOnWriteArrayList<>();

    private final String name;
    private final Path settings;
    private volatile Optional<Service> running = Optional.empty();

    Deployment(String name, Path settings, TestHost host) {
        this.name = name;
        this.settings = settings;
        this.host = host;
    }

    /** Empty from just before it is killed until its successor is ready. */
    Optional<Service> running() {
        return running;
    }

    /** Does not wait, so that several can start side by side. */
    Deployment start() {
        Service service = Service.start(name, settings, Map.of(), host);
        everStarted.add(service);
        // A frozen service would not notice that the test has been interrupted.
        Runtime.getRuntime().addShutdownHook(new Thread(service.program().process::destroyForcibly));
        return this;
    }

    void awaitReady() {
        running = Optional.of(everStarted.get(everStarted.size() - 1).awaitReady());
    }

    /** Returns what resumes it. */
    Runnable freeze() {
        Process process = running.orElseThrow().program().process;
        TestRedisProcess.signal(process, "STOP");
        return () -> TestRedisProcess.signal(process, "CONT");
    }

    void kill() {
        running = Optional.empty();
        // In a long run, the id of a process that has ended goes to another, and onExit would wait for that one.
        everStarted.stream()
                .map(service -> service.program().process)
                .filter(Process::isAlive)
                .forEach(process -> process.destroyForcibly().onExit().join());
    }
}
