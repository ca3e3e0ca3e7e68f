package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.core.policy.Tier;
import io.longpole.core.query.QueryText;
import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import io.longpole.input.text.TimeColumn;
import io.longpole.input.text.TimeColumn.DateOrder;
import io.longpole.simulator.log.Provenance.SkippedRow;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes the rows of a log from the parser of its format, and applies the rules that all formats share. */
final class LogBuilder {
    private static final int REQUESTS_BETWEEN_REPORTS = 1 << 14;

    /** Generous, to cover the moment at which a growing array, or the finished log, exists twice. */
    private static final int MEMORY_PER_REQUEST = 64;

    private final TextFile file;
    private final LogOptions options;
    private final long maxMemory;
    private final IntConsumer progress;
    private final Interner keys = new Interner();
    private final IntArrayList queries = new IntArrayList();
    private final Interner distinctCalls = new Interner();
    private final List<byte[]> calls = new ArrayList<>();
    private final List<String> resources = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private @Nullable TimeColumn times;
    private String firstTime = "";
    private @Nullable SkippedRow firstSkipped;
    private long skippedRows;
    private long foldedRows;

    LogBuilder(TextFile file, LogOptions options, long maxMemory, IntConsumer progress) {
        this.file = file;
        this.options = options;
        this.maxMemory = maxMemory;
        this.progress = progress;
    }

    /** Declares, before the first row, that rows have times, of which these are some. */
    void expectTimes(List<String> sample) {
        DateOrder order = options.dateOrder();
        if (!options.ignoresTimes()) {
            times = new TimeColumn(sample, order == null ? List.of(DateOrder.values()) : List.of(order));
        }
    }

    void add(Line line, String time, String typed) {
        tryAdd(line, time, typed, "");
    }

    /** The parameters are as in a URL. They keep the request apart from others with the same words. */
    void add(Line line, String time, String typed, String parameters) {
        tryAdd(line, time, typed, parameters);
    }

    void warn(String sentence) {
        warnings.add(sentence);
    }

    void addRecorded(Line line, String time, String typed, String parameters, List<Tier> tiers, List<Call> recorded) {
        if (tryAdd(line, time, typed, parameters)) {
            // A hit repeats the figures of the miss before it, so most requests share theirs with another.
            calls.add(distinctCalls.values().get(distinctCalls.intern(CallPacking.pack(tiers, recorded))));
        }
    }

    /** The index of a recorded resource. */
    int resource(String name) {
        if (!resources.contains(name)) {
            resources.add(name);
        }
        return resources.indexOf(name);
    }

    void skip(Line line, String reason) {
        if (skippedRows++ == 0) {
            firstSkipped = new SkippedRow(line.number(), reason, line.text());
        }
    }

    void fold() {
        foldedRows++;
    }

    boolean isEmpty() {
        return queries.isEmpty();
    }

    QueryLog build(LogFormat format, String fields) {
        if (queries.isEmpty()) {
            throw file.fault(
                    firstSkipped == null
                            ? "holds no requests"
                            : "read as " + format + ", every row was skipped, starting with " + firstSkipped);
        }
        long[] millis = finishTimes();
        boolean reordered = IntStream.range(1, millis.length).anyMatch(i -> millis[i] < millis[i - 1]);
        int[] order = IntStream.range(0, queries.size()).toArray();
        if (reordered) {
            IntArrays.stableSort(order, (a, b) -> Long.compare(millis[a], millis[b]));
            Arrays.sort(millis);
        }
        file.guessedCodePage()
                .ifPresent(codePage -> warn("it is not UTF-8, and was read as " + codePage
                        + "; if its queries look wrong, pass --encoding"));
        var provenance = new Provenance(
                file.name(),
                format,
                file.charset(),
                fields,
                options.foldCase(),
                skippedRows,
                Optional.ofNullable(firstSkipped),
                foldedRows,
                reordered,
                List.copyOf(warnings));
        return new QueryLog(
                provenance,
                keys.values(),
                IntStream.of(order).map(queries::getInt).toArray(),
                millis,
                List.copyOf(resources),
                calls.isEmpty()
                        ? List.of()
                        : IntStream.of(order).mapToObj(calls::get).toList());
    }

    private boolean tryAdd(Line line, String time, String typed, String parameters) {
        String normalized = QueryText.normalize(typed);
        if (!line.legible()) {
            skip(line, "not " + file.charset());
        } else if (normalized.isEmpty()) {
            skip(line, "no query");
        } else if (QueryText.isTooLong(normalized)) {
            skip(line, "query over " + QueryText.MAX_LENGTH + " characters");
        } else if (times != null && !times.add(time)) {
            skip(line, time.isEmpty() ? "no time" : "unreadable time");
        } else {
            firstTime = queries.isEmpty() ? time : firstTime;
            String query = options.foldCase() ? QueryText.foldCase(normalized) : normalized;
            append(parameters.isEmpty() ? query : query + QueryLog.SEPARATOR + parameters);
            return true;
        }
        return false;
    }

    private void append(String key) {
        if (queries.size() == QueryLog.MAX_REQUESTS) {
            throw file.fault("holds more than the limit of " + QueryLog.MAX_REQUESTS + " requests");
        }
        if ((long) queries.size() * MEMORY_PER_REQUEST + keys.memory() + distinctCalls.memory() > maxMemory) {
            throw file.fault("its first " + queries.size() + " requests already take the " + (maxMemory >> 20)
                    + " MB of memory that a log may have here; shorten it, or use 'longpole simulate'");
        }
        queries.add(keys.intern(key.getBytes(UTF_8)));
        if (queries.size() % REQUESTS_BETWEEN_REPORTS == 0) {
            progress.accept(queries.size());
        }
    }

    private long[] finishTimes() {
        if (times == null) {
            return new long[0];
        }
        List<long[]> readings = times.finish();
        if (readings.size() > 1) {
            throw file.fault("dates such as " + Line.quote(firstTime)
                    + " could start with the day or the month; pass --date-order dmy or --date-order mdy");
        }
        return readings.get(0);
    }
}
