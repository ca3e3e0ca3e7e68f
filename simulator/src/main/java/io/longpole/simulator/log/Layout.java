package io.longpole.simulator.log;

import io.longpole.input.text.Delimiter;
import io.longpole.input.text.Row;
import io.longpole.input.text.Table;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The tables in which the logs of research were published. They are told by their cells, not by their delimiter, so a
 * copy that went through a spreadsheet is still recognised.
 */
enum Layout {
    AOL(LogFormat.AOL, 1, "\\d+", ".*", "\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d", "\\d*", "(\\w+://.*)?", ""),
    EXCITE(LogFormat.EXCITE, 2, "\\w+", "\\d\\d[01]\\d[0-3]\\d[0-2]\\d[0-5]\\d[0-5]\\d", ".*", ""),
    SOGOU(LogFormat.SOGOU, 2, "\\d\\d?:\\d\\d:\\d\\d|\\d{14}", ".+", "\\[.*]");

    private final LogFormat format;
    private final int queryColumn;
    private final Pattern firstCells;

    Layout(LogFormat format, int queryColumn, String... cells) {
        this.format = format;
        this.queryColumn = queryColumn;
        this.firstCells = Pattern.compile("(?:" + String.join(")\n(?:", cells) + ")(?s:\n.*)");
    }

    /** The layout that the user named, or else the one that fits most rows. */
    static Optional<Layout> of(Table table, LogOptions options) {
        return Stream.of(values())
                .filter(layout -> options.format() == null
                        ? options.queryField() == null && layout.fits(table)
                        : options.format() == layout.format)
                .findFirst();
    }

    LogFormat format() {
        return format;
    }

    int queryColumn(Table table) {
        return table.column("query"::equals).orElse(queryColumn);
    }

    String unwrap(String query) {
        boolean bracketed = this == SOGOU && query.startsWith("[") && query.endsWith("]");
        return bracketed ? query.substring(1, query.length() - 1) : query;
    }

    private boolean fits(Table table) {
        if (table.header().isPresent()) {
            return this == AOL && table.column("anonid"::equals).isPresent();
        }
        // A user, a query and a time are common enough; only the click columns make it AOL's.
        boolean clicks = table.delimiter() == Delimiter.TAB
                && table.sample().stream().anyMatch(row -> row.cells().size() == 5);
        return (this != AOL || clicks)
                && table.sample().stream().filter(this::fits).count() * 2
                        > table.sample().size();
    }

    private boolean fits(Row row) {
        // The padding stands for the empty cells that a short row leaves out.
        return firstCells
                .matcher(String.join("\n", row.cells()) + "\n".repeat(4))
                .matches();
    }
}
