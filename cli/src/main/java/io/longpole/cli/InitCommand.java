package io.longpole.cli;

import io.longpole.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code longpole init}. */
@Command(name = "init", description = "Write a commented settings file to start from. It never overwrites one.")
final class InitCommand implements Callable<Integer> {
    private static final String SCHEMA = "longpole.schema.json";

    enum Preset {
        SCHOLAR(List.of(), "protein folding"),
        AGENT(
                List.of(
                        "export TAVILY_KEY=...     # from your account with Tavily",
                        "export AGENT_KEY=$(openssl rand -hex 16)"),
                "solar eclipse"),
        ENGINES(List.of("# First put your engines' addresses into the file."), "test");

        @SuppressWarnings("ImmutableEnumChecker")
        private final List<String> preparation;

        private final String query;

        Preset(List<String> preparation, String query) {
            this.preparation = preparation;
            this.query = query;
        }
    }

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Parameters(
            arity = "0..1",
            paramLabel = "scholar|agent|engines",
            description = {
                "scholar: papers and Wikipedia, with no key (the default).",
                "agent: web search for agents, with a route and a budget.",
                "engines: your own Solr, OpenSearch or Meilisearch."
            })
    private Preset preset = Preset.SCHOLAR;

    @Option(names = "--config", paramLabel = "FILE", description = "The file to write (longpole.yaml).")
    private Path config = Path.of("longpole.yaml");

    @Override
    public Integer call() throws IOException {
        if (!create(config, preset.name().toLowerCase(Locale.ROOT) + ".yaml")) {
            throw new BadInputException(
                    config + " exists already, and is left as it is; name another file with --config");
        }
        Path schema = config.resolveSibling(SCHEMA);
        PrintWriter out = spec.commandLine().getOut();
        out.println("Wrote " + config + (create(schema, SCHEMA) ? ", and " + schema + " for your editor" : "")
                + ". Next:\n");
        preset.preparation.forEach(line -> out.println("  " + line));
        String command = System.getenv().getOrDefault("LAUNCHED_AS", "longpole");
        out.println("  %s check --config %s --query %s"
                .formatted(quoted(command), quoted(config.toString()), quoted(preset.query)));
        out.println("  %s up --config %s".formatted(quoted(command), quoted(config.toString())));
        return ExitCode.OK;
    }

    /** False if there is such a file already. */
    private static boolean create(Path file, String resource) throws IOException {
        try (InputStream content = Objects.requireNonNull(InitCommand.class.getResourceAsStream("init/" + resource))) {
            Files.write(file, content.readAllBytes(), StandardOpenOption.CREATE_NEW);
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        } catch (FileSystemException e) {
            throw new BadInputException(file + " cannot be written; see that its folder exists and is yours", e);
        }
    }

    private static String quoted(String word) {
        return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
