package io.longpole.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.longpole.cli.launch.ServiceJar;
import io.longpole.cli.output.Format;
import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code longpole check}. The work is the broker's, so that the probe takes the very path of a real call. */
@Command(
        name = "check",
        description = "Validate the settings, try their Redis, and show what each resource makes of a probe query.")
final class CheckCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--config", paramLabel = "FILE", description = "The settings (those that LONGPOLE_CONFIG names).")
    private Optional<Path> config = Optional.empty();

    @Option(names = "--query", paramLabel = "TEXT", description = "What to ask each resource, at its usual fee (test).")
    private Optional<String> query = Optional.empty();

    @Option(names = "--format", paramLabel = "table|json|csv", description = "How to print the result (table).")
    private Format format = Format.TABLE;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Process broker = command()
                .redirectInput(Redirect.INHERIT)
                .redirectError(Redirect.INHERIT)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(broker::destroy, "stop-check"));
        String report = new String(broker.getInputStream().readAllBytes(), UTF_8);
        if (format == Format.CSV && !report.isEmpty()) {
            var findings = new Findings(new ObjectMapper().readTree(report));
            spec.commandLine().getOut().print(format.render(findings));
            findings.messages().forEach(spec.commandLine().getErr()::println);
        } else {
            spec.commandLine().getOut().print(report);
        }
        return broker.waitFor();
    }

    private ProcessBuilder command() {
        var words = new ArrayList<>(List.of("check"));
        config.ifPresent(file -> words.addAll(List.of("--config", file.toString())));
        query.ifPresent(text -> words.addAll(List.of("--query", text)));
        words.addAll(List.of("--format", format == Format.TABLE ? "table" : "json"));
        ProcessBuilder command = ServiceJar.onJvm("broker", "-XX:TieredStopAtLevel=1");
        command.command().addAll(words);
        command.environment().putAll(Settings.environmentOf(Map.of(), System.getProperties()));
        return command;
    }

    /** The broker's JSON, with a row for each resource. */
    private record Findings(JsonNode json) implements Format.Result {
        @Override
        public String toTable() {
            return json.toPrettyString();
        }

        @Override
        public List<?> toRows() {
            return json.path("resources").valueStream().toList();
        }

        /** The warnings and a failure of Redis, which have no place in a row. */
        List<String> messages() {
            var messages = new ArrayList<String>();
            for (JsonNode resource : json.path("resources")) {
                for (JsonNode warning : resource.path("warnings")) {
                    messages.add("warning: " + resource.path("name").asText() + ": " + warning.asText());
                }
            }
            JsonNode redis = json.path("redis");
            if (redis.has("reason")) {
                messages.add("longpole: " + redis.path("reason").asText());
            }
            return messages;
        }
    }
}
