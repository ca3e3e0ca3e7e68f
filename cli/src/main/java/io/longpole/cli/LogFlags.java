package io.longpole.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.cli.output.Progress;
import io.longpole.input.text.TimeColumn.DateOrder;
import io.longpole.simulator.log.LogFormat;
import io.longpole.simulator.log.LogOptions;
import io.longpole.simulator.log.LogReader;
import io.longpole.simulator.log.Provenance;
import io.longpole.simulator.log.QueryLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The log that a command reads, and the flags that settle what the reader cannot tell. */
final class LogFlags {
    @Parameters(paramLabel = "LOG", description = "A query log, plain, gzipped or .xlsx; - for standard input.")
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
        IntConsumer told = requests -> progress.update("Read %,d requests", requests);
        QueryLog log = Workbook.isOne(file) ? readWorkbook(progress, told) : LogReader.read(file, options, told);
        Provenance source = log.provenance();
        source.firstSkipped()
                .ifPresent(first -> progress.warn(
                        "%s: skipped %,d of the rows, starting with %s", source.name(), source.skippedRows(), first));
        source.warnings().forEach(warning -> progress.warn("%s: %s", source.name(), warning));
        if (log.size() > 2 && log.distinctQueries() == log.size()) {
            progress.warn(
                    "%s: no query repeats; if it is a summary with counts, a log with a row for each request is needed",
                    source.name());
        }
        return log;
    }

    private QueryLog readWorkbook(Progress progress, IntConsumer told) {
        try {
            Path csv = Files.createTempFile("longpole-", ".csv");
            try {
                Workbook.writeAsCsv(file, csv, progress);
                var inUtf8 = new LogOptions(format, UTF_8, queryField, timeField, dateOrder, foldCase);
                return LogReader.read(file.toString(), Files.newInputStream(csv), inUtf8, told);
            } finally {
                Files.delete(csv);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
