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
import java.util.Set;
import java.util.regex.Pattern;

/** Reads CSV and TSV, and the plain list of queries that is left when a file is neither. */
final class TableLog {
    private static final Set<String> LIST_HEADINGS = Set.of("query", "queries", "q", "searchquery", "searchterm");
    private static final Pattern DIGIT = Pattern.compile("\\d");

    private final TextFile file;
    private final LogOptions options;
    private final LogBuilder log;
    private final Table table;
    private final int width;

    TableLog(TextFile file, LogOptions options, LogBuilder log) {
        this.file = file;
        this.options = options;
        this.log = log;
        this.table = Table.of(file, key -> Fields.isKnownName(key) || isChosen(key));
        this.width = table.header().map(header -> header.cells().size()).orElseGet(this::commonestWidth);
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
        int query = fields.query(options, time);
        if (!time.isEmpty()) {
            log.expectTimes(sample.stream().map(row -> timeOf(row, time)).toList());
        }
        for (Row row = table.next(); row != null; row = table.next()) {
            if (!log.isEmpty() || !isHeading(row, time)) {
                add(row, timeOf(row, time), query);
            }
        }
        return log.build(
                table.delimiter() == Delimiter.TAB ? LogFormat.TSV : LogFormat.CSV, fields.describe(query, time));
    }

    private Fields fieldsOf(List<Row> sample) {
        List<String> names = table.header().map(Row::cells).orElse(Collections.nCopies(width, ""));
        return new Fields(file, names, sample.stream().map(Row::cells).toList());
    }

    /** A title, a header in unknown words or a row of units, which only its lack of a time gives away. */
    private boolean isHeading(Row row, List<Integer> time) {
        if (time.isEmpty()) {
            return false;
        }
        String when = timeOf(row, time);
        if (when.isEmpty() || row.filled() < 2) {
            return table.header().isEmpty();
        }
        return !DIGIT.matcher(when).find();
    }

    private void add(Row row, String when, int query) {
        boolean overflows = table.delimiter() != Delimiter.TAB
                && row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty());
        if (!overflows) {
            log.add(row.line(), when, row.cell(query));
        } else if (query == width - 1) {
            log.add(row.line(), when, table.delimiter().tail(row.line().text(), query));
        } else {
            log.skip(row.line(), "more than " + width + " cells");
        }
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
