package io.longpole.input.text;

import io.longpole.core.query.QueryText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads measured response times: a table of resource and milliseconds, or one column of milliseconds. */
public final class LatencySamples {
    private static final int MAX_SAMPLES = 1_000_000;
    private static final Pattern LATENCY =
            Pattern.compile("(latency|duration|elapsed|took|responsetime|time(?=ms)|(?=m))(in)?(ms|millis(econds)?)?");
    private static final Pattern LATENCY_IN_SECONDS =
            Pattern.compile("(latency|duration|elapsed|took|responsetime)(in)?(s|secs?|seconds)|seconds");
    private static final Pattern RESOURCE =
            Pattern.compile("(resource|engine|backend|provider|api|source)(name)?|name");

    private LatencySamples() {}

    /** Each resource's times in milliseconds, both in the file's order. A file without names gives the name "". */
    public static Map<String, List<Double>> read(Path path) {
        try (TextFile file = TextFile.open(path)) {
            Table table = Table.ofNumbers(file, LatencySamples::namesLatency);
            List<Row> rows = table.remainingRows(MAX_SAMPLES);
            if (rows.isEmpty()) {
                throw file.fault("holds no latency samples");
            }
            int latency = table.column(LatencySamples::namesLatency).orElseGet(() -> onlyNumericColumn(file, rows));
            OptionalInt resource = resourceColumn(file, table, rows.get(rows.size() - 1), latency);
            boolean inSeconds =
                    table.column(LATENCY_IN_SECONDS.asMatchPredicate()).orElse(-1) == latency;
            List<Row> data = Table.figures(rows, latency);
            var numbers = new NumberColumn(
                    file,
                    data.stream().map(row -> withoutUnit(row.cell(latency))).toList());

            Map<String, List<Double>> samples = new LinkedHashMap<>();
            for (Row row : data) {
                double millis =
                        numbers.parseNonNegative(row.line(), withoutUnit(row.cell(latency))) * (inSeconds ? 1000 : 1);
                String name = resource.isPresent() ? QueryText.normalize(row.cell(resource.getAsInt())) : "";

                if (resource.isPresent() && name.isEmpty()) {
                    throw file.fault(row.line().number(), "the resource's name is missing");
                }
                samples.computeIfAbsent(name, unused -> new ArrayList<>()).add(millis);
            }
            return samples;
        }
    }

    private static int onlyNumericColumn(TextFile file, List<Row> rows) {
        Row middle = rows.get(rows.size() / 2);
        int[] numeric = IntStream.range(0, middle.cells().size())
                .filter(column -> isLatency(middle.cell(column)))
                .toArray();
        if (numeric.length != 1) {
            throw file.fault(
                    middle.line().number(),
                    "cannot tell the latency in " + Line.quote(middle.line().text())
                            + "; give the file a header with the columns resource and latency_ms");
        }
        return numeric[0];
    }

    private static OptionalInt resourceColumn(TextFile file, Table table, Row row, int latency) {
        OptionalInt named = table.column(RESOURCE.asMatchPredicate());
        int[] others = IntStream.range(0, row.cells().size())
                .filter(column -> column != latency && row.cell(column).matches("\\p{L}.*"))
                .toArray();
        if (named.isEmpty() && others.length > 1) {
            throw file.fault("cannot tell which column names the resource; call it resource in the header");
        }
        return named.isPresent() ? named : IntStream.of(others).findFirst();
    }

    private static boolean namesLatency(String key) {
        return LATENCY.matcher(key).matches() || LATENCY_IN_SECONDS.matcher(key).matches();
    }

    private static boolean isLatency(String cell) {
        return NumberColumn.isNumber(withoutUnit(cell));
    }

    private static String withoutUnit(String cell) {
        return cell.endsWith("ms") ? cell.substring(0, cell.length() - 2).strip() : cell;
    }
}
