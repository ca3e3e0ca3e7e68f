package io.longpole.cli.launch;

import io.longpole.input.settings.ServiceStart;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The way to run one of the distribution's services as our child. */
final class ServiceJar {
    private ServiceJar() {}

    /** The child stops when its standard input closes, and has no settings in its environment but those given. */
    static ProcessBuilder command(String name, List<String> arguments, Map<String, String> environment) {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        Path jar = Path.of(System.getProperty("longpole.home", ""), "services", name, "quarkus-run.jar");
        // A -Dnative build adds executables, which start much sooner.
        Path executable = Path.of(System.getProperty("longpole.home", ""), "native", "longpole-" + name);
        var command = Files.isExecutable(executable)
                ? new ProcessBuilder(executable.toString())
                : new ProcessBuilder(java.toString(), "-jar", jar.toString());
        command.command().addAll(arguments);
        command.environment().keySet().removeIf(variable -> variable.startsWith("LONGPOLE_"));
        command.environment().putAll(environment);
        command.environment().put(ServiceStart.SUPERVISED, "true");
        return command;
    }
}
