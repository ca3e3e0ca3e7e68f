package io.longpole.input.text;

import io.longpole.core.query.QueryText;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** Reads a ranking of queries: one a line, or a table with the column query and perhaps rank or count. */
public final class PopularList {
    private static final int MAX_ROWS = 100_000;
    private static final Set<String> QUERY = Set.of("query", "queries", "searchterm", "keyword", "topqueries");
    private static final Set<String> RANK = Set.of("rank", "position");
    private static final Set<String> COUNT = Set.of("count", "requests", "searches", "frequency");

    private PopularList() {}

    /** The distinct queries, normalised, the most popular first. */
    public static List<String> read(Path path) {
        try (TextFile file = TextFile.open(path)) {
            Table table = tableOf(file);
            int query = table.column(QUERY::contains).orElse(0);
            List<String> queries = ranked(file, table).stream()
                    .map(row -> QueryText.normalize(row.cell(query)))
                    .filter(text -> !text.isEmpty())
                    .distinct()
                    .toList();
            if (queries.isEmpty()) {
                throw file.fault("holds no queries");
            }
            return queries;
        }
    }

    private static Table tableOf(TextFile file) {
        Table table = Table.of(file, QUERY::contains);
        if (table.header().isPresent() || table.delimiter() == Delimiter.NONE) {
            return table;
        }
        if (table.sample().stream().skip(1).allMatch(row -> row.cells().stream().anyMatch(NumberColumn::isNumber))) {
            throw file.fault("looks like a table; give it a header with the columns query and rank");
        }
        return Table.ofOneColumn(file, QUERY::contains);
    }

    private static List<Row> ranked(TextFile file, Table table) {
        List<Row> rows = table.remainingRows(MAX_ROWS);
        OptionalInt rank = table.column(RANK::contains);
        OptionalInt count = table.column(COUNT::contains);
        if (rank.isEmpty() && count.isEmpty()) {
            return rows;
        }
        int column = rank.orElseGet(count::getAsInt);
        // These are whole numbers, so any mark in one stands between thousands.
        var numbers = new NumberColumn(file, List.of());
        Comparator<Row> rising = Comparator.comparingDouble(
                row -> numbers.parseNonNegative(row.line(), row.cell(column).replaceAll("[,.](?=\\d{3})", "")));
        return rows.stream()
                .sorted(rank.isPresent() ? rising : rising.reversed())
                .toList();
    }
}
