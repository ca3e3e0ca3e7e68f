package io.longpole.cli;

import io.longpole.cli.output.Format;
import io.longpole.cli.output.Progress;
import java.util.function.Function;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where and how a command prints. */
final class OutputFlags {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--format", paramLabel = "table|json|csv", description = "How to print the result (table).")
    private Format format = Format.TABLE;

    boolean isTable() {
        return format == Format.TABLE;
    }

    /** Does the work with progress on standard error, then prints its result on standard output. */
    <R extends Format.Result> R print(Function<Progress, R> work) {
        R result;
        try (var progress = new Progress(spec.commandLine().getErr())) {
            result = work.apply(progress);
        }
        spec.commandLine().getOut().print(format.render(result));
        spec.commandLine().getOut().flush();
        return result;
    }
}
