package io.longpole.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.cli.launch.DemoCommand;
import io.longpole.cli.launch.ReshardCommand;
import io.longpole.cli.launch.UpCommand;
import io.longpole.cli.output.TextTable;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.simulator.log.Warmup;
import io.longpole.simulator.sweep.CacheSize;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Whatever goes wrong, the user gets one line: with status 2 if it is theirs to mend, else 1. */
@Command(
        name = "longpole",
        description = "A meta-search broker with a cost-aware cache.",
        mixinStandardHelpOptions = true,
        versionProvider = Longpole.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = true,
        subcommands = {
            DemoCommand.class,
            InitCommand.class,
            UpCommand.class,
            CheckCommand.class,
            InspectCommand.class,
            SimulateCommand.class,
            ReplayCommand.class,
            GenerateCommand.class,
            ReshardCommand.class
        })
public final class Longpole {
    private Longpole() {}

    public static void main(String[] args) {
        System.exit(run(writerOn(FileDescriptor.out), writerOn(FileDescriptor.err), args));
    }

    /** Runs a command line, and returns its exit status. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Longpole())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Warmup.class, converter(Warmup::parse))
                .registerConverter(CacheSize.class, converter(CacheSize::parse))
                .registerConverter(Duration.class, converter(CacheSettings.TTL))
                .registerConverter(Charset.class, converter(Longpole::charset))
                .setParameterExceptionHandler((e, unused) -> fail(err, explain(e), ExitCode.USAGE))
                .setExecutionExceptionHandler((e, command, parsed) -> fail(
                        err,
                        Objects.requireNonNullElse(e.getMessage(), e.toString()),
                        e instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE));
        try {
            return line.execute(args.length == 0 ? new String[] {"--help"} : args);
        } catch (OutOfMemoryError e) {
            return fail(err, "out of memory; give Java more, as in JAVA_OPTS=-Xmx8g", ExitCode.SOFTWARE);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static String explain(ParameterException e) {
        String help = "see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help";
        if (e instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            help = "did you mean " + unmatched.getSuggestions().get(0) + "?";
        }
        return e.getMessage() + "; " + help;
    }

    private static int fail(PrintWriter err, String message, int status) {
        err.println("longpole: " + TextTable.printable(message));
        return status;
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(name + " is no known encoding, such as utf-8, windows-1252 or gbk", e);
        }
    }

    /** Lets picocli put the name of the flag before a parser's own message. */
    private static <T> ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (BadInputException | IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    private static PrintWriter writerOn(FileDescriptor descriptor) {
        return new PrintWriter(new FileOutputStream(descriptor), true, UTF_8);
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Longpole.class.getPackage().getImplementationVersion();
            return new String[] {"longpole " + Objects.requireNonNullElse(version, "(unpackaged)")};
        }
    }
}
