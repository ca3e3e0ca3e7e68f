package io.longpole.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Columns of text for a terminal. A column that holds only figures is aligned to the right. */
public final class TextTable {
    private static final Pattern FIGURE = Pattern.compile("|-|[-+]?[\\d,.]+( ?[%a-zA-Z]{1,2})?");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private final List<List<String>> rows = new ArrayList<>();
    private final int headerRows;

    /** Starts a table, which has no header if no heading is given. */
    public TextTable(String... headings) {
        headerRows = headings.length == 0 ? 0 : 1;
        if (headerRows > 0) {
            row(headings);
        }
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String percent(double value) {
        return decimal(value) + "%";
    }

    public static String millis(double value) {
        return decimal(value) + " ms";
    }

    public static String decimal(double value) {
        return String.format(Locale.ROOT, "%,.1f", value);
    }

    /** Keeps a user's text on one line, and from sending commands to the terminal. */
    public static String printable(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    public TextTable row(String... cells) {
        rows.add(Stream.of(cells).map(TextTable::printable).toList());
        return this;
    }

    /** The table, with a line end after each row. */
    @Override
    public String toString() {
        List<StringBuilder> lines =
                rows.stream().map(row -> new StringBuilder()).toList();
        int columns = rows.stream().mapToInt(List::size).max().orElse(0);
        IntStream.range(0, columns).forEach(column -> append(column, lines));
        var text = new StringBuilder();
        lines.forEach(line -> text.append(line.toString().stripTrailing()).append('\n'));
        return text.toString();
    }

    private void append(int column, List<StringBuilder> lines) {
        List<String> cells = rows.stream()
                .map(row -> column < row.size() ? row.get(column) : "")
                .toList();
        int width = cells.stream().mapToInt(String::length).max().orElse(0);
        boolean figures = cells.stream().skip(headerRows).allMatch(FIGURE.asMatchPredicate());
        for (int row = 0; row < cells.size(); row++) {
            String cell = cells.get(row);
            String padding = " ".repeat(width - cell.length());
            lines.get(row).append(figures ? padding + cell : cell + padding).append("  ");
        }
    }
}
