package io.longpole.simulator.log;

import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Reads a log in any {@link LogFormat}, which it tells from the first lines. A row that gives no request is skipped and
 * counted. What cannot be told is a {@link io.longpole.input.BadInputException} that names the flag to settle it.
 */
public final class LogReader {
    private static final int SAMPLE_LINES = 200;

    /** Fits the lines of arrays and indented objects too, so that they are refused rather than read as queries. */
    private static final Pattern PIECE_OF_JSON =
            Pattern.compile("\\s*+(\\[?\\s*\\{\\s*\".*|\"[^\"]*\"\\s*:.*|[\\[\\]{}][\\[\\]{},\\s]*)", Pattern.DOTALL);

    /** A time and a level, in either order. */
    private static final Pattern LOG_MESSAGE = Pattern.compile(
            "(?=.{0,30}?\\d\\d:\\d\\d:\\d\\d)(?:(?:[^\\t,;|]|,\\d{3}){0,60}?[ \\[])?(?:TRACE|DEBUG|INFO|WARN|ERROR)[ \\]:]");

    private LogReader() {}

    /**
     * Reads a file, or standard input for {@code -}.
     *
     * @param progress told now and then how many requests have been read; it may throw to stop the reading
     */
    public static QueryLog read(Path path, LogOptions options, IntConsumer progress) {
        try (TextFile file = TextFile.open(path, options.encoding())) {
            return read(file, options, Long.MAX_VALUE, progress);
        }
    }

    /** Reads and closes a stream, which messages call by the given name. */
    public static QueryLog read(String name, InputStream in, LogOptions options, IntConsumer progress) {
        return read(name, in, options, Long.MAX_VALUE, progress);
    }

    /** The same, for a caller that shares its heap: a log is refused as soon as it would take more than so many bytes. */
    public static QueryLog read(String name, InputStream in, LogOptions options, long maxMemory, IntConsumer progress) {
        try (TextFile file = TextFile.open(name, in, options.encoding())) {
            return read(file, options, maxMemory, progress);
        }
    }

    private static QueryLog read(TextFile file, LogOptions options, long maxMemory, IntConsumer progress) {
        List<String> sample = file.peek(SAMPLE_LINES).stream()
                .map(Line::text)
                .filter(text -> !text.isBlank())
                .toList();
        var log = new LogBuilder(file, options, maxMemory, progress);
        LogFormat format = options.format() != null ? options.format() : detect(file, sample, options);
        return switch (format) {
            case LINES, CSV, TSV, AOL, EXCITE, SOGOU -> new TableLog(file, options, log).read();
            case JSONL -> JsonLog.read(file, sample, options, log);
            case LONGPOLE -> new BrokerLog(file, log).read();
            case ACCESS -> AccessLog.read(file, options, log);
            case SOLR -> SolrLog.read(file, options, log);
            case THESIS -> ThesisLog.read(file, log);
        };
    }

    /** Gives CSV for all that is left to {@link TableLog} to tell apart. */
    private static LogFormat detect(TextFile file, List<String> sample, LogOptions options) {
        boolean isJson = fitsHalf(sample, PIECE_OF_JSON.asMatchPredicate());
        if (isJson
                && sample.stream().map(JsonLog::parse).flatMap(Optional::stream).anyMatch(BrokerLog::fits)) {
            return LogFormat.LONGPOLE;
        }
        if (SolrLog.fits(file)) {
            return LogFormat.SOLR;
        }
        if (isJson) {
            return LogFormat.JSONL;
        }
        if (fitsHalf(sample, AccessLog::fits)) {
            return LogFormat.ACCESS;
        }
        if (options.queryField() == null && fitsHalf(sample, LogReader::isMessage)) {
            throw file.fault(
                    "looks like a program's own log, whose lines are messages and not queries; cut the times and queries out of it, or pass --log-format");
        }
        return options.queryField() == null && fitsHalf(sample, ThesisLog::fits) ? LogFormat.THESIS : LogFormat.CSV;
    }

    /** Whether a line is a message in a program's own log. */
    static boolean isMessage(String line) {
        return LOG_MESSAGE.matcher(line).lookingAt();
    }

    private static boolean fitsHalf(List<String> sample, Predicate<String> fits) {
        return !sample.isEmpty() && sample.stream().filter(fits).count() * 2 >= sample.size();
    }
}
