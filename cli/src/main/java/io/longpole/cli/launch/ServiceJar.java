package io.longpole.cli.launch;

import io.longpole.input.settings.ServiceStart;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The way to run one of the distribution's services as our child. */
public final class ServiceJar {
    /**
     * No search waits for the manager, and the mock mostly sleeps. On one machine, their optimising compilers would take the
     * processors from the broker for minutes.
     */
    private static final String[] BESIDE_A_BROKER = {"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"};

    private ServiceJar() {}

    /** The child stops when its standard input closes, and has no settings in its environment but those given. */
    static ProcessBuilder command(String name, List<String> arguments, Map<String, String> environment) {
        // A -Dnative build adds executables, which start much sooner.
        Path executable = inHome("native", "longpole-" + name);
        var command = Files.isExecutable(executable)
                ? new ProcessBuilder(executable.toString())
                : onJvm(name, serverOptions(name));
        command.command().addAll(arguments);
        command.environment().keySet().removeIf(variable -> variable.startsWith("LONGPOLE_"));
        command.environment().putAll(environment);
        command.environment().put(ServiceStart.SUPERVISED, "true");
        return command;
    }

    /** The service's jar on the runtime that runs this command, with our whole environment. */
    public static ProcessBuilder onJvm(String name, String... options) {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        Path jar = inHome("services", name, "quarkus-run.jar");
        var words = new ArrayList<>(List.of(java.toString()));
        // These runtimes warn users of Netty's memory access, and older ones refuse the option.
        if (Runtime.version().feature() >= 24) {
            words.add("--sun-misc-unsafe-memory-access=allow");
        }
        words.addAll(List.of(options));
        words.addAll(List.of("-jar", jar.toString()));
        return new ProcessBuilder(words);
    }

    private static String[] serverOptions(String name) {
        return name.equals("broker") ? new String[] {"@" + inHome("services", "jvm.options")} : BESIDE_A_BROKER;
    }

    private static Path inHome(String... names) {
        return Path.of(System.getProperty("longpole.home", ""), names);
    }
}
