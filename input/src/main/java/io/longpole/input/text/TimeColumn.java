package io.longpole.input.text;

import static io.longpole.input.text.DateSpelling.INVALID;

import io.longpole.input.text.DateSpelling.Reading;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * Collects the times of a file, in whichever common spelling it has. Only a whole column tells whether 01/02/2024 is in
 * January, so both readings are kept until some cell rules one out.
 */
public final class TimeColumn {
    static final long DAY_MILLIS = 86_400_000;

    private static final long START_OF_1990 = 7305 * DAY_MILLIS;
    private static final long START_OF_2100 = 47482 * DAY_MILLIS;
    private static final int SERIAL_DAY_OF_1970 = 25_569;
    private static final Pattern SERIAL_DAY = Pattern.compile("[3-5]\\d{4}([.,]\\d+)?");
    private static final Pattern GROUPED = Pattern.compile("\\d{1,3}([,. ']\\d{3}){3,6}");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,19}([.,]\\d{1,20})?([eE]\\+?[01]?\\d)?");

    private final Map<DateOrder, LongStream.Builder> readings = new EnumMap<>(DateOrder.class);
    private final boolean serialDays;
    private boolean readingsDiffer;
    private long lastClock;

    /** The order of day and month in a date that ends with its year. */
    public enum DateOrder {
        DMY,
        MDY
    }

    /**
     * Starts an empty column.
     *
     * @param sample some of the cells to come
     * @param orders the orders that its dates may have
     */
    public TimeColumn(List<String> sample, Collection<DateOrder> orders) {
        this.serialDays = areSerialDays(sample);
        orders.forEach(order -> readings.put(order, LongStream.builder()));
    }

    /** Whether most of the cells are dates or times of day, as opposed to text or just any numbers. */
    public static boolean holdsTimes(List<String> cells) {
        return areSerialDays(cells) || cells.stream().filter(TimeColumn::isTime).count() * 2 > cells.size();
    }

    /** Whether one cell, taken alone, could be a date or a time of day. */
    static boolean mayBeTime(String cell) {
        return isTime(cell) || SERIAL_DAY.matcher(cell).matches();
    }

    /** Whether the cells are rising numbers, which can be read as seconds since some start. */
    public static boolean holdsElapsedSeconds(List<String> cells) {
        long[] millis = cells.stream()
                .mapToLong(TimeColumn::readNumber)
                .filter(value -> value != INVALID)
                .toArray();
        for (int i = 1; i < millis.length; i++) {
            if (millis[i] < millis[i - 1]) {
                return false;
            }
        }
        return millis.length * 2 > cells.size();
    }

    /** Appends a time, or returns false if the cell is none. */
    public boolean add(String cell) {
        Reading reading = serialDays ? Reading.of(readSerialDay(cell)) : read(cell);
        if (reading.equals(Reading.NONE)) {
            reading = Reading.of(afterLastClock(DateSpelling.readClock(cell)));
        }
        boolean dayFirst = reading.dayFirst() != INVALID && readings.containsKey(DateOrder.DMY);
        boolean monthFirst = reading.monthFirst() != INVALID && readings.containsKey(DateOrder.MDY);
        if (!dayFirst && !monthFirst) {
            return false;
        }
        readingsDiffer |= reading.dayFirst() != reading.monthFirst();
        append(DateOrder.DMY, reading.dayFirst());
        append(DateOrder.MDY, reading.monthFirst());
        return true;
    }

    /** Ends the column, and gives its milliseconds since 1970: once, or twice if day and month could be swapped. */
    public List<long[]> finish() {
        return readings.values().stream()
                .limit(readingsDiffer ? 2 : 1)
                .map(times -> times.build().toArray())
                .toList();
    }

    private void append(DateOrder order, long millis) {
        LongStream.Builder times = millis == INVALID ? null : readings.get(order);
        if (times == null) {
            readings.remove(order);
        } else {
            times.add(millis);
        }
    }

    /** A clock that falls back by most of a day has passed midnight. */
    private long afterLastClock(long clock) {
        if (clock == INVALID) {
            return INVALID;
        }
        long earliest = Math.max(0, lastClock - DAY_MILLIS / 2);
        lastClock = earliest + Math.floorMod(clock - earliest, DAY_MILLIS);
        return lastClock;
    }

    private static boolean isTime(String cell) {
        long number = readNumber(cell);
        if (number != INVALID) {
            return number >= START_OF_1990 && number < START_OF_2100;
        }
        return !read(cell).equals(Reading.NONE) || DateSpelling.readClock(cell) != INVALID;
    }

    private static Reading read(String cell) {
        long number = readNumber(cell);
        if (number != INVALID) {
            return Reading.of(number);
        }
        String plain = Normalizer.normalize(cell, Normalizer.Form.NFKC);
        return plain.equals(cell) ? DateSpelling.read(cell) : read(plain);
    }

    /** Reads compact dates, and Unix times in any unit from seconds to nanoseconds, which their size tells apart. */
    private static long readNumber(String cell) {
        if (cell.indexOf(':') >= 0) {
            return INVALID;
        }
        boolean digitsOnly = !cell.isEmpty() && cell.chars().allMatch(c -> c >= '0' && c <= '9');
        if (digitsOnly && (cell.length() == 8 || cell.length() == 12 || cell.length() == 14)) {
            long compact = DateSpelling.readCompact(cell.length() == 8 ? cell + "000000" : cell);
            if (compact >= START_OF_1990 && compact < START_OF_2100) {
                return compact;
            }
        }
        if (!digitsOnly && GROUPED.matcher(cell).matches()) {
            return readNumber(cell.replaceAll("\\D", ""));
        }
        if (!NUMBER.matcher(cell).matches()) {
            return INVALID;
        }
        var number = new BigDecimal(cell.replace(',', '.'));
        int wholeDigits = number.precision() - number.scale();
        int shift = wholeDigits <= 11 ? 3 : -3 * ((wholeDigits - 12) / 3);
        return number.movePointRight(shift).longValue();
    }

    /** Spreadsheets count days, and it takes many decimals to hold a time of day. */
    private static boolean areSerialDays(List<String> cells) {
        List<String> fitting =
                cells.stream().filter(SERIAL_DAY.asMatchPredicate()).toList();
        return fitting.size() * 2 > cells.size() && fitting.stream().anyMatch(cell -> cell.length() > 9);
    }

    private static long readSerialDay(String cell) {
        if (!SERIAL_DAY.matcher(cell).matches()) {
            return INVALID;
        }
        double days = Double.parseDouble(cell.replace(',', '.')) - SERIAL_DAY_OF_1970;
        return Math.round(days * DAY_MILLIS / 1000) * 1000;
    }
}
