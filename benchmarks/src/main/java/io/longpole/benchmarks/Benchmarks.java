package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind {@code benchmarks/run}. */
@Command(
        name = "benchmarks/run",
        showDefaultValues = true,
        sortOptions = false,
        description = "Measures Longpole on loopback. It needs Linux, redis-server, nginx, Varnish and wrk.",
        footer = "%n`benchmarks/run jmh [FLAGS]` runs the microbenchmarks instead, and takes JMH's flags.")
public final class Benchmarks implements Callable<Integer> {
    enum Case {
        HITS,
        MISS,
        COLD,
        OVERLOAD,
        MEMORY,
        MANAGER,
        SCALE,
        LOG,
        ROUTES,
        MERGES,
        SOAK
    }

    @Parameters(
            paramLabel = "CASE",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description =
                    "hits, miss, cold, overload, memory, manager, scale, log, routes, merges or soak. By default all that have their files.")
    List<Case> cases = List.of();

    @Option(names = "--native", description = "Measure the executables of a -Dnative build.")
    boolean isNative;

    @Option(names = "--rounds", paramLabel = "N", description = "How often each figure is measured.")
    int rounds = 5;

    @Option(names = "--seconds", paramLabel = "N", description = "The length of a round under wrk.")
    int seconds = 4;

    @Option(names = "--warmup", paramLabel = "SECONDS", description = "Load for each new JVM before it is measured.")
    int warmup = 60;

    @Option(names = "--minutes", paramLabel = "N", description = "The length of the soak.")
    int minutes = 10;

    @Option(names = "--log", paramLabel = "FILE", description = "The request log for the case log.")
    @Nullable
    Path log;

    @Option(
            names = "--latencies",
            paramLabel = "FILE",
            description = "Response times for the cases log and routes, in the columns resource and latency_ms.")
    @Nullable
    Path latencies;

    @Option(
            names = "--dictionaries",
            paramLabel = "FILE",
            split = ",",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "The corpora for the case merges: two or more index files of dictd.")
    List<Path> dictionaries = List.of();

    @Option(
            names = "--meilisearch",
            paramLabel = "URL",
            description = "An engine without a key, in which that case makes indexes.")
    String meilisearch = "http://127.0.0.1:7700";

    @Option(names = "--opensearch", paramLabel = "URL", description = "Its other engine.")
    String openSearch = "http://127.0.0.1:9200";

    @Option(names = "--help", usageHelp = true, description = "Show this.")
    boolean help;

    public static void main(String[] arguments) throws IOException {
        if (arguments.length > 0 && arguments[0].equals("jmh")) {
            org.openjdk.jmh.Main.main(Arrays.copyOfRange(arguments, 1, arguments.length));
            return;
        }
        Locale.setDefault(Locale.ROOT);
        System.exit(new CommandLine(new Benchmarks())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr().println("benchmarks/run: " + failure);
                    return 1;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Case> chosen = cases.isEmpty()
                ? Arrays.stream(Case.values())
                        .filter(each -> (each != Case.LOG || log != null)
                                && (each != Case.ROUTES || latencies != null)
                                && (each != Case.MERGES || !dictionaries.isEmpty()))
                        .toList()
                : cases;
        if (Math.min(Math.min(rounds, seconds), Math.min(warmup, minutes)) < 1) {
            throw usage("--rounds, --seconds, --warmup and --minutes must be at least 1");
        }
        if (chosen.contains(Case.LOG)) {
            file("--log", log);
        }
        if (chosen.contains(Case.LOG) || chosen.contains(Case.ROUTES)) {
            file("--latencies", latencies);
        }
        if (chosen.contains(Case.MERGES) && dictionaries.size() < 2) {
            throw usage("the case merges needs two or more --dictionaries");
        }
        // An executable has nothing to compile.
        var plan = new Plan(isNative, rounds, seconds, isNative ? Math.min(warmup, 3) : warmup);
        for (Case each : chosen) {
            System.err.println("Running " + each.name().toLowerCase(Locale.ROOT) + ".");
            try (var rig = new Rig(isNative)) {
                System.out.println(run(each, rig, plan));
            }
        }
        return 0;
    }

    private Table run(Case chosen, Rig rig, Plan plan) throws IOException, InterruptedException {
        return switch (chosen) {
            case HITS -> new Hits(rig, plan).run();
            case MISS -> new Miss(rig, plan).run();
            case COLD -> new ColdStart(rig).run(plan);
            case OVERLOAD -> new Overload(rig).run(plan);
            case MEMORY -> Memory.run(rig);
            case MANAGER -> Manager.run(rig, plan);
            case SCALE -> Scale.run(rig, plan);
            case LOG -> new Log(rig, file("--log", log), file("--latencies", latencies)).run(plan);
            case ROUTES -> new Routes(rig, file("--latencies", latencies)).run(plan);
            case MERGES -> new Merges(rig, dictionaries, meilisearch, openSearch).run(plan);
            case SOAK -> new Soak(rig).run(plan, minutes);
        };
    }

    private Path file(String flag, @Nullable Path file) {
        if (file == null || !Files.isRegularFile(file)) {
            throw usage("a case needs a file for " + flag);
        }
        return file.toAbsolutePath();
    }

    private CommandLine.ParameterException usage(String message) {
        return new CommandLine.ParameterException(new CommandLine(new Benchmarks()), message);
    }
}
