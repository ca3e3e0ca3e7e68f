package io.longpole.cli.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code longpole up}. */
@Command(name = "up", description = "Run a broker, a manager and Redis, until Ctrl-C.")
public final class UpCommand implements Callable<Integer> {
    static final int DEFAULT_PORT = 8080;
    static final String PORT_HELP = "The broker's port (8080). The manager takes P+1, and mock resources P+2.";

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--config", paramLabel = "FILE", description = "The settings (those of the demo).")
    private Optional<Path> config = Optional.empty();

    @Option(names = "--port", paramLabel = "P", description = PORT_HELP)
    private int port = DEFAULT_PORT;

    @Option(names = "--redis", paramLabel = "URL", description = "A Redis to use (an embedded one).")
    private Optional<String> redis = Optional.empty();

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "Where the broker and the manager listen (127.0.0.1); 0.0.0.0 is everywhere.")
    private String host = Endpoints.LOOPBACK;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where the embedded Redis keeps the cache and the spend across restarts.")
    private Optional<Path> data = Optional.empty();

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (var system = new LocalSystem(spec.commandLine().getErr())) {
            Optional<Path> given = LaunchPlan.givenFile(config);
            Path file = given.isPresent() ? given.get() : system.demoSettings();
            String addresses =
                    system.start(LaunchPlan.of(file, Endpoints.of(host, port), redis, data, LaunchPlan.inherited()));
            spec.commandLine().getOut().println(addresses + "\nLongpole is up. Ctrl-C stops it.");
            system.serve();
        }
        return ExitCode.OK;
    }
}
