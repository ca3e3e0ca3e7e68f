package io.longpole.simulator.log;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.longpole.input.text.Delimiter;
import io.longpole.input.text.Line;
import io.longpole.input.text.Row;
import io.longpole.input.text.Table;
import io.longpole.input.text.TextFile;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads tables, and the plain list of queries that is left when a file is none. */
final class TableLog {
    private static final Set<String> LIST_HEADINGS = Set.of("query", "queries", "q", "searchquery", "searchterm");
    private static final Pattern DIGIT = Pattern.compile("\\p{Nd}");

    private final TextFile file;
    private final LogOptions options;
    private final LogBuilder log;
    private final Table table;
    private final int width;
    private final Optional<Layout> layout;
    private final int userColumn;
    private List<String> lastSearch = List.of();

    TableLog(TextFile file, LogOptions options, LogBuilder log) {
        this.file = file;
        this.options = options;
        this.log = log;
        this.table = Table.of(file, key -> Fields.isKnownName(key) || isChosen(key));
        this.width = table.header().map(header -> header.cells().size()).orElseGet(this::commonestWidth);
        this.layout = Layout.of(table, options);
        this.userColumn = table.column("anonid"::equals).orElse(0);
    }

    QueryLog read() {
        if (options.format() == LogFormat.LINES || table.delimiter() == Delimiter.NONE) {
            return readList();
        }
        List<Integer> time = fieldsOf(table.sample()).time(options);
        if (time.isEmpty() && isList()) {
            return readList();
        }
        List<Row> sample =
                table.sample().stream().dropWhile(row -> isHeading(row, time)).toList();
        Fields fields = fieldsOf(sample);
        Summaries.check(file, fields, time, options, log);
        int query = layout.map(known -> known.queryColumn(table)).orElseGet(() -> fields.query(options, time));
        var kinds = new RowKinds(fields);
        if (!time.isEmpty()) {
            log.expectTimes(sample.stream().map(row -> timeOf(row, time)).toList());
        }
        for (Row row = table.next(); row != null; row = table.next()) {
            if (!log.isEmpty() || !isHeading(row, time)) {
                add(row, timeOf(row, time), query, kinds);
            }
        }
        kinds.report(file, log);
        LogFormat plain = table.delimiter() == Delimiter.TAB ? LogFormat.TSV : LogFormat.CSV;
        return log.build(layout.map(Layout::format).orElse(plain), fields.describe(query, time));
    }

    private Fields fieldsOf(List<Row> sample) {
        List<String> names = table.header().map(Row::cells).orElse(Collections.nCopies(width, ""));
        return new Fields(file, names, sample.stream().map(Row::cells).toList());
    }

    /** A title, a header in unknown words or a row of units, which only its lack of a time gives away. */
    private boolean isHeading(Row row, List<Integer> time) {
        String when = timeOf(row, time);
        if (time.isEmpty() || DIGIT.matcher(when).find()) {
            return false;
        }
        boolean title = table.header().isEmpty() && row.filled() < 2;
        return title || (!when.isEmpty() && !DIGIT.matcher(row.line().text()).find());
    }

    private void add(Row row, String when, int query, RowKinds kinds) {
        boolean overflows = table.delimiter() != Delimiter.TAB
                && row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty());
        if (overflows && query < width - 1) {
            log.skip(row.line(), "more than " + width + " cells");
            return;
        }
        String cell = overflows ? table.delimiter().tail(row.line().text(), query) : row.cell(query);
        if (isFurtherClick(List.of(row.cell(userColumn), when, cell)) || !kinds.isSearch(row::cell)) {
            log.fold();
        } else {
            log.add(
                    row.line(),
                    when,
                    layout.map(known -> known.unwrap(cell)).orElse(cell),
                    kinds.parametersOf(row::cell));
        }
    }

    /** AOL repeats a search, with the same user and time, for each result that was clicked. */
    private boolean isFurtherClick(List<String> search) {
        boolean repeated = search.equals(lastSearch);
        lastSearch = search;
        return repeated && layout.equals(Optional.of(Layout.AOL)) && !options.ignoresTimes();
    }

    /** With neither a header nor times, a delimiter in most lines may be no more than punctuation. */
    private boolean isList() {
        if (table.header().isPresent()
                || table.delimiter() == Delimiter.TAB
                || options.format() != null
                || options.queryField() != null) {
            return false;
        }
        List<Row> sample = table.sample();
        boolean even =
                sample.stream().filter(row -> row.cells().size() == width).count() >= 0.9 * sample.size();
        boolean prose = sample.stream().allMatch(row -> !row.line().text().matches(".*[,;|]\\S.*"));
        if (even && !prose) {
            Line line = sample.get(sample.size() / 2).line();
            throw file.fault(
                    line.number(),
                    Line.quote(line.text()) + " could be one query or " + width
                            + " cells; pass --log-format lines, or --query-field with the column's number");
        }
        return true;
    }

    private QueryLog readList() {
        Table list = Table.ofOneColumn(file, key -> LIST_HEADINGS.contains(key) || isChosen(key));
        for (Row row = list.next(); row != null; row = list.next()) {
            log.add(row.line(), "", row.cell(0));
        }
        return log.build(LogFormat.LINES, "each line is a query");
    }

    private boolean isChosen(String key) {
        String chosen = options.queryField();
        return chosen != null && !chosen.matches("\\d+") && Table.key(chosen).equals(key);
    }

    private int commonestWidth() {
        return table.sample().stream().collect(groupingBy(row -> row.cells().size(), counting())).entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(1);
    }

    private static String timeOf(Row row, List<Integer> time) {
        return switch (time.size()) {
            case 0 -> "";
            case 1 -> row.cell(time.get(0));
            default -> row.cell(time.get(0)) + " " + row.cell(time.get(1));
        };
    }
}
