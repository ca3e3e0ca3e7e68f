package io.longpole.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.longpole.cli.output.Progress;
import io.longpole.input.BadInputException;
import io.longpole.simulator.generate.Workload;
import io.longpole.simulator.log.LoggedRequest;
import io.longpole.simulator.log.QueryLog;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "generate", description = "Write a synthetic log, as TSV with the columns time and query.")
final class GenerateCommand implements Runnable {
    private static final int REQUESTS_BETWEEN_CHECKS = 1 << 13;

    private enum Preset {
        SITE,
        THESIS
    }

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(
            names = "--preset",
            paramLabel = "site|thesis",
            description = "A site's search box (the default), or the shape of the log in Bakkal's thesis."
                    + " The flags below change one trait of it.")
    private Preset preset = Preset.SITE;

    @Option(names = "--requests", paramLabel = "N", description = "How many requests.")
    private @Nullable Integer requests;

    @Option(names = "--catalogue", paramLabel = "N", description = "How many queries the popular ones are drawn from.")
    private @Nullable Integer catalogue;

    @Option(names = "--skew", paramLabel = "X", description = "The exponent of their popularity; 1 is Zipf's law.")
    private @Nullable Double skew;

    @Option(names = "--recency", paramLabel = "SHARE", description = "The share that repeat a recent request, 0 to 1.")
    private @Nullable Double recency;

    @Option(names = "--returning", paramLabel = "SHARE", description = "The share that repeat one of long ago, 0 to 1.")
    private @Nullable Double returning;

    @Option(names = "--novelty", paramLabel = "SHARE", description = "The share that were never asked before, 0 to 1.")
    private @Nullable Double novelty;

    @Option(names = "--rate", paramLabel = "N", description = "Mean requests a second in the log's times.")
    private @Nullable Double rate;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same log (1).")
    private long seed = 1;

    @Option(names = "--output", paramLabel = "FILE", description = "Where to write, gzipped if it ends in .gz (-).")
    private Path output = Path.of("-");

    @Override
    public void run() {
        Workload workload = workload();
        if (output.toString().equals("-")) {
            // A reader that has seen enough, such as head, closes the pipe; that is no fault.
            write(workload, spec.commandLine().getOut());
            return;
        }
        try (OutputStream file = Files.newOutputStream(output)) {
            var out = new PrintWriter(
                    output.toString().endsWith(".gz") ? new GZIPOutputStream(file) : file, false, UTF_8);
            write(workload, out);
            out.close();
            if (out.checkError()) {
                throw new IOException("the disk may be full");
            }
        } catch (IOException e) {
            throw Flags.unwritable(output, e);
        }
    }

    private Workload workload() {
        Workload base = preset == Preset.SITE ? Workload.SITE : Workload.THESIS;
        try {
            return new Workload(
                    Flags.within("--requests", requireNonNullElse(requests, base.requests()), 1, QueryLog.MAX_REQUESTS),
                    requireNonNullElse(catalogue, base.catalogue()),
                    requireNonNullElse(skew, base.skew()),
                    requireNonNullElse(recency, base.recency()),
                    requireNonNullElse(returning, base.returning()),
                    requireNonNullElse(novelty, base.novelty()),
                    requireNonNullElse(rate, base.perSecond()));
        } catch (IllegalArgumentException e) {
            throw new BadInputException("--" + e.getMessage(), e);
        }
    }

    private void write(Workload workload, PrintWriter out) {
        try (var progress = new Progress(spec.commandLine().getErr())) {
            out.print("time\tquery\n");
            Iterator<LoggedRequest> log = workload.generate(seed).iterator();
            for (int written = 1; log.hasNext(); written++) {
                LoggedRequest request = log.next();
                out.print(Instant.ofEpochMilli(request.timeMillis()) + "\t" + request.query() + "\n");
                if (written % REQUESTS_BETWEEN_CHECKS == 0) {
                    if (out.checkError()) {
                        return;
                    }
                    progress.update("Wrote %,d of %,d requests", written, workload.requests());
                }
            }
        }
    }
}
