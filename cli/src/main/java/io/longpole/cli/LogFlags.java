package io.longpole.cli;

import io.longpole.cli.output.Progress;
import io.longpole.input.text.TimeColumn.DateOrder;
import io.longpole.simulator.log.LogFormat;
import io.longpole.simulator.log.LogOptions;
import io.longpole.simulator.log.LogReader;
import io.longpole.simulator.log.Provenance;
import io.longpole.simulator.log.QueryLog;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The log that a command reads, and the flags that settle what the reader cannot tell. */
final class LogFlags {
    @Parameters(paramLabel = "LOG", description = "A query log, plain or gzipped; - for standard input.")
    private Path file = Path.of("-");

    @Option(names = "--log-format", paramLabel = "NAME", description = "One of ${COMPLETION-CANDIDATES}.")
    private @Nullable LogFormat format;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The log's code page, such as windows-1252.")
    private @Nullable Charset encoding;

    @Option(
            names = "--query-field",
            paramLabel = "FIELD",
            description = "The column (by name or number), JSON key or URL parameter of the query.")
    private @Nullable String queryField;

    @Option(names = "--time-field", paramLabel = "FIELD", description = "The same for the time, or none.")
    private @Nullable String timeField;

    @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "How to read a date such as 01/02/2024.")
    private @Nullable DateOrder dateOrder;

    @Option(names = "--fold-case", description = "Take queries that differ only in case as the same.")
    private boolean foldCase;

    @Nullable
    Charset encoding() {
        return encoding;
    }

    boolean isLog(Path other) {
        return other.toAbsolutePath().normalize().equals(file.toAbsolutePath().normalize());
    }

    QueryLog read(Progress progress) {
        var options = new LogOptions(format, encoding, queryField, timeField, dateOrder, foldCase);
        QueryLog log = LogReader.read(file, options, requests -> progress.update("Read %,d requests", requests));
        Provenance source = log.provenance();
        source.firstSkipped()
                .ifPresent(first -> progress.warn(
                        "%s: skipped %,d of the rows, starting with %s", source.name(), source.skippedRows(), first));
        if (log.size() > 2 && log.distinctQueries() == log.size()) {
            progress.warn(
                    "%s: no query repeats; if it is a summary with counts, a log with a row for each request is needed",
                    source.name());
        }
        return log;
    }
}
