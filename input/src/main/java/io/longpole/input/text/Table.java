package io.longpole.input.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a delimited file, whose delimiter and header are found from its first lines. Titles above a header,
 * empty rows and repeats of the header are passed over.
 *
 * <p>People type quotes into search boxes, and many programs log them unescaped. So quotes count as CSV quoting only in
 * a row that is well formed, and a stray one never swallows the rows below it.
 */
public final class Table {
    private static final int SAMPLE_LINES = 200;
    private static final int MAX_TITLE_ROWS = 20;
    private static final int MAX_LINES_IN_ROW = 20;
    private static final Pattern FIGURE_OR_GAP = Pattern.compile("(?is).*\\p{Nd}.*|nan|n/?a|null|inf(inity)?");
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|mean|average):?");

    private final TextFile file;
    private final Delimiter delimiter;
    private final boolean quotesEveryText;
    private final List<Row> sample;
    private final @Nullable Row header;
    private final long lastHeadingLine;

    private Table(TextFile file, Delimiter delimiter, Predicate<String> isColumnName) {
        List<Line> lines = file.peek(SAMPLE_LINES).stream()
                .filter(line -> !line.text().isBlank() && !isExcelHint(line))
                .toList();
        this.file = file;
        this.delimiter = delimiter;
        this.quotesEveryText = lines.stream().allMatch(line -> line.text().contains("\""));
        List<Row> rows = lines.stream()
                .map(line -> new Row(line, cellsOf(line.text())))
                .filter(row -> row.filled() > 0)
                .toList();
        int headerIndex = IntStream.range(0, Math.min(rows.size(), MAX_TITLE_ROWS))
                .filter(index -> canBeHeader(rows, index))
                .filter(index ->
                        rows.get(index).cells().stream().map(Table::key).anyMatch(isColumnName))
                .findFirst()
                .orElse(-1);
        this.header = headerIndex < 0 ? null : rows.get(headerIndex);
        this.lastHeadingLine = header == null ? 0 : header.line().number();
        this.sample = rows.subList(headerIndex + 1, rows.size());
    }

    /**
     * Finds the layout of a file, and reads nothing of it yet.
     *
     * @param isColumnName tells a header by the {@link #key} of any one of its cells
     */
    public static Table of(TextFile file, Predicate<String> isColumnName) {
        return Stream.of(Delimiter.TAB, Delimiter.SEMICOLON, Delimiter.PIPE, Delimiter.COMMA)
                .map(delimiter -> new Table(file, delimiter, isColumnName))
                .filter(table -> table.header != null || mostAreSplit(table.sample))
                .min(Comparator.comparing(table -> table.header == null))
                .orElseGet(() -> ofOneColumn(file, isColumnName));
    }

    /** As {@link #of}, where whatever looks like a delimiter is part of the text. */
    public static Table ofOneColumn(TextFile file, Predicate<String> isColumnName) {
        return new Table(file, Delimiter.NONE, isColumnName);
    }

    /** As {@link #of}, for a file that may be one column of numbers with decimal commas. */
    static Table ofNumbers(TextFile file, Predicate<String> isColumnName) {
        Table table = of(file, isColumnName);
        boolean commasAreDecimal = table.delimiter == Delimiter.COMMA
                && table.header == null
                && table.sample.stream()
                        .allMatch(row -> row.cells().size() == 1
                                || NumberColumn.isNumber(row.line().text()));
        return commasAreDecimal ? ofOneColumn(file, isColumnName) : table;
    }

    /** A column's name without case, spaces and punctuation: {@code Latency (ms)} gives {@code latencyms}. */
    public static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }

    public Delimiter delimiter() {
        return delimiter;
    }

    public Optional<Row> header() {
        return Optional.ofNullable(header);
    }

    /** The first rows below the header, which stay to be read. */
    public List<Row> sample() {
        return sample;
    }

    /** The first column whose name's {@link #key} passes the test. */
    public OptionalInt column(Predicate<String> isWanted) {
        List<String> names = header().map(Row::cells).orElse(List.of());
        return IntStream.range(0, names.size())
                .filter(column -> isWanted.test(key(names.get(column))))
                .findFirst();
    }

    /** The next row, or null at the end. */
    public @Nullable Row next() {
        for (Line line = file.next(); line != null; line = file.next()) {
            if (line.number() <= lastHeadingLine || isExcelHint(line)) {
                continue;
            }
            Row row = rowFrom(line);
            if (row.filled() > 0 && !repeatsHeader(row)) {
                return row;
            }
        }
        return null;
    }

    /** Reads the rest of a small table; a fault if it has more rows than the limit. */
    List<Row> remainingRows(int limit) {
        List<Row> rows = new ArrayList<>();
        for (Row row = next(); row != null; row = next()) {
            if (rows.size() == limit) {
                throw file.fault("has more than the limit of " + limit + " rows");
            }
            rows.add(row);
        }
        return rows;
    }

    /** Drops what surrounds a column's figures: titles, units or a header in unknown words, and a row of totals. */
    static List<Row> figures(List<Row> rows, int column) {
        int first = IntStream.range(0, Math.min(rows.size(), MAX_TITLE_ROWS))
                .filter(index ->
                        FIGURE_OR_GAP.matcher(rows.get(index).cell(column)).matches())
                .findFirst()
                .orElse(0);
        boolean totalled = rows.size() > first + 1
                && TOTAL.matcher(rows.get(rows.size() - 1).cell(0)).matches();
        return rows.subList(first, rows.size() - (totalled ? 1 : 0));
    }

    static List<String> cells(List<Row> rows, int column) {
        return rows.stream().map(row -> row.cell(column)).toList();
    }

    private static boolean isExcelHint(Line line) {
        return line.number() == 1 && line.text().matches("\"?sep=.\"?\\s*");
    }

    private boolean repeatsHeader(Row row) {
        return header != null && header.filled() > 1 && row.cells().equals(header.cells());
    }

    private boolean canBeHeader(List<Row> rows, int index) {
        Row row = rows.get(index);
        if (delimiter == Delimiter.NONE) {
            // Further down a list, a column's name is just another value, unless a gap sets it off from a title.
            return index == 0
                    || row.line().number() > rows.get(index - 1).line().number() + 1;
        }
        List<Row> below = rows.subList(index + 1, rows.size());
        // A word such as "search" in a row of data could pass for a column's name.
        boolean holdsTime = row.cells().stream().anyMatch(TimeColumn::mayBeTime);
        return row.cells().size() > 1 && !holdsTime && (below.isEmpty() ? index == 0 : mostAreSplit(below));
    }

    private static boolean mostAreSplit(List<Row> rows) {
        return rows.stream().filter(row -> row.cells().size() > 1).count() * 2 > rows.size();
    }

    private Row rowFrom(Line first) {
        String text = first.text();
        if (opensQuotedCell(text)) {
            List<Line> following = file.peek(MAX_LINES_IN_ROW);
            for (int last = 0; last < following.size(); last++) {
                text += "\n" + following.get(last).text();
                Optional<List<String>> cells = delimiter.unquote(text);
                if (cells.isPresent()) {
                    following.subList(0, last + 1).forEach(joined -> file.next());
                    return new Row(first, cells.get());
                }
            }
        }
        return new Row(first, cellsOf(first.text()));
    }

    private boolean opensQuotedCell(String text) {
        return text.indexOf('"') >= 0
                && delimiter != Delimiter.NONE
                && (delimiter != Delimiter.TAB || quotesEveryText)
                && (text.startsWith("\"") || text.contains(delimiter.character() + "\""))
                && delimiter.unquote(text).isEmpty();
    }

    private List<String> cellsOf(String text) {
        return hasQuoting(text)
                ? delimiter.unquote(text).orElseGet(() -> delimiter.split(text))
                : delimiter.split(text);
    }

    /** Between tabs or on a line of its own, a phrase in quotes is as the user typed it, unless CSV needed them. */
    private boolean hasQuoting(String text) {
        if (text.indexOf('"') < 0) {
            return false;
        }
        boolean rarelyQuoted = delimiter == Delimiter.TAB || delimiter == Delimiter.NONE;
        return !rarelyQuoted || quotesEveryText || text.contains("\"\"") || text.contains(",");
    }
}
