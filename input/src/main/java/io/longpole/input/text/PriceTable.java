package io.longpole.input.text;

import static java.util.stream.Collectors.averagingDouble;
import static java.util.stream.Collectors.groupingBy;

import io.longpole.core.cost.HourlyPrices;
import io.longpole.input.text.TimeColumn.DateOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Reads a price for each hour: a table of times and prices, or prices alone, which start on a Monday at midnight. */
public final class PriceTable {
    private static final int MAX_ROWS = 200_000;
    private static final long HOUR_MILLIS = Duration.ofHours(1).toMillis();
    private static final long A_MONDAY = Instant.parse("1970-01-05T00:00:00Z").toEpochMilli();
    private static final Pattern PRICE = Pattern.compile("prices?(per.*)?|.*[km]wh|costs?|tariff");
    private static final Pattern HOUR = Pattern.compile("hour(of.*)?");

    private PriceTable() {}

    public static HourlyPrices read(Path path) {
        try (TextFile file = TextFile.open(path)) {
            Table table = Table.ofNumbers(file, PRICE.asMatchPredicate().or(HOUR.asMatchPredicate()));
            List<Row> all = table.remainingRows(MAX_ROWS);
            if (all.isEmpty()) {
                throw file.fault("holds no prices");
            }
            OptionalInt time = IntStream.range(
                            0, all.get(all.size() / 2).cells().size())
                    .filter(column -> TimeColumn.holdsTimes(Table.cells(all, column)))
                    .findFirst();
            int price = table.column(PRICE.asMatchPredicate())
                    .orElseGet(() ->
                            priceColumn(file, all.get(all.size() / 2), time, table.column(HOUR.asMatchPredicate())));
            List<Row> rows = Table.figures(all, price);
            List<Double> prices = pricesOf(file, rows, price);
            return time.isEmpty()
                    ? HourlyPrices.of(A_MONDAY, prices)
                    : byHour(file, timesOf(file, rows, time.getAsInt()), prices);
        }
    }

    private static int priceColumn(TextFile file, Row row, OptionalInt time, OptionalInt hour) {
        int[] numeric = IntStream.range(0, row.cells().size())
                .filter(column -> column != time.orElse(-1) && column != hour.orElse(-1))
                .filter(column -> NumberColumn.isNumber(row.cell(column)))
                .toArray();
        if (numeric.length != 1) {
            throw file.fault(
                    row.line().number(),
                    "cannot tell the price in " + Line.quote(row.line().text())
                            + "; give the file a header with the columns time and price");
        }
        return numeric[0];
    }

    private static List<Double> pricesOf(TextFile file, List<Row> rows, int column) {
        var numbers = new NumberColumn(file, Table.cells(rows, column));
        List<Double> prices = rows.stream()
                .map(row -> numbers.parseNonNegative(row.line(), row.cell(column)))
                .toList();
        if (prices.stream().allMatch(price -> price == 0)) {
            throw file.fault("needs at least one price above 0");
        }
        return prices;
    }

    private static long[] timesOf(TextFile file, List<Row> rows, int column) {
        var times = new TimeColumn(Table.cells(rows, column), List.of(DateOrder.values()));
        for (Row row : rows) {
            if (!times.add(row.cell(column))) {
                throw file.fault(row.line().number(), Line.quote(row.cell(column)) + " is not a time");
            }
        }
        // The hours follow one another, so with day and month swapped they would lie months apart.
        return times.finish().stream()
                .min(Comparator.comparingLong(millis -> Math.abs(millis[millis.length - 1] - millis[0])))
                .orElseThrow();
    }

    /** Averages the prices within an hour. One hour may be absent, as when the clocks go forward. */
    private static HourlyPrices byHour(TextFile file, long[] times, List<Double> prices) {
        NavigableMap<Long, Double> hourly = IntStream.range(0, times.length)
                .boxed()
                .collect(groupingBy(
                        i -> Math.floorDiv(times[i], HOUR_MILLIS), TreeMap::new, averagingDouble(prices::get)));
        for (long hour : hourly.headMap(hourly.lastKey()).keySet()) {
            if (!hourly.containsKey(hour + 1) && !hourly.containsKey(hour + 2)) {
                throw file.fault("has no price for " + Instant.ofEpochMilli((hour + 1) * HOUR_MILLIS));
            }
        }
        return HourlyPrices.of(
                hourly.firstKey() * HOUR_MILLIS,
                LongStream.rangeClosed(hourly.firstKey(), hourly.lastKey())
                        .mapToObj(hour ->
                                Objects.requireNonNull(hourly.floorEntry(hour)).getValue())
                        .toList());
    }
}
