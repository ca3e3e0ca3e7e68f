package io.longpole.input.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a date, with or without a time of day. One without an offset is taken as UTC. */
final class DateSpelling {
    /** The reading of what is no date. */
    static final long INVALID = Long.MIN_VALUE;

    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final String CLOCK = "(?<hour>\\d\\d?):(?<minute>\\d\\d)"
            + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?\\h?(?<half>[ap]m)?"
            + " ?(?:z|utc|gmt)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)?(?: utc|\\[[\\w/]+])?";
    private static final String WEEKDAY = "(?:[a-z]{3,9},? )?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";

    private static final Pattern YEAR_LAST = dated("(?<day>\\d\\d?)(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>" + YEAR);
    private static final Pattern CLOCK_ONLY = Pattern.compile(CLOCK, Pattern.CASE_INSENSITIVE);
    private static final List<Pattern> UNAMBIGUOUS = List.of(
            dated("(?<year>\\d{4})[-/.年](?<month>\\d\\d?)[-/.月](?<day>\\d\\d?)日?"),
            dated(WEEKDAY + "(?<day>\\d\\d?)\\.?[-/ ](?<month>[a-z]{3,9})\\.?,?[-/ ]" + YEAR),
            dated(WEEKDAY + "(?<month>[a-z]{3,9})\\.? (?<day>\\d\\d?),? " + YEAR),
            Pattern.compile(
                    WEEKDAY + "(?<month>[a-z]{3}) +(?<day>\\d\\d?) " + CLOCK + " " + YEAR, Pattern.CASE_INSENSITIVE));

    /** Milliseconds since 1970 under each order of day and month, which agree unless the spelling leaves it open. */
    record Reading(long dayFirst, long monthFirst) {
        static final Reading NONE = of(INVALID);

        static Reading of(long millis) {
            return new Reading(millis, millis);
        }
    }

    private DateSpelling() {}

    static Reading read(String text) {
        for (Pattern pattern : UNAMBIGUOUS) {
            Matcher date = pattern.matcher(text);
            if (date.matches()) {
                return Reading.of(millisOf(date, "month", "day"));
            }
        }
        Matcher date = YEAR_LAST.matcher(text);
        if (!date.matches()) {
            return Reading.NONE;
        }
        long dayFirst = millisOf(date, "month", "day");
        // Nobody who writes dots puts the month first.
        return new Reading(dayFirst, date.group("mark").equals(".") ? dayFirst : millisOf(date, "day", "month"));
    }

    /** Reads digits alone, as {@code yyyyMMddHHmmss} or {@code yyMMddHHmmss}. */
    static long readCompact(String digits) {
        int yearEnd = digits.length() - 10;
        int[] parts = new int[5];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = Integer.parseInt(digits, yearEnd + 2 * i, yearEnd + 2 * i + 2, 10);
        }
        try {
            LocalDate date = LocalDate.of(yearOf(digits.substring(0, yearEnd)), parts[0], parts[1]);
            return date.atTime(parts[2], parts[3], parts[4]).toEpochSecond(ZoneOffset.UTC) * 1000;
        } catch (DateTimeException e) {
            return INVALID;
        }
    }

    /** Reads a time of day without a date, as milliseconds since midnight. */
    static long readClock(String text) {
        Matcher clock = CLOCK_ONLY.matcher(text);
        try {
            return clock.matches() ? millisOfDay(clock) : INVALID;
        } catch (DateTimeException e) {
            return INVALID;
        }
    }

    private static long millisOf(Matcher date, String monthGroup, String dayGroup) {
        try {
            LocalDate day = LocalDate.of(
                    yearOf(date.group("year")),
                    monthOf(date.group(monthGroup)),
                    Integer.parseInt(date.group(dayGroup)));
            return day.toEpochDay() * TimeColumn.DAY_MILLIS + (date.group("hour") == null ? 0 : millisOfDay(date));
        } catch (DateTimeException e) {
            return INVALID;
        }
    }

    private static long millisOfDay(Matcher clock) {
        int hour = Integer.parseInt(clock.group("hour"));
        String half = clock.group("half");
        String second = clock.group("second");
        String fraction = clock.group("fraction");
        String offset = clock.group("offset");
        LocalTime time = LocalTime.of(
                half == null ? hour : hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0),
                Integer.parseInt(clock.group("minute")),
                second == null ? 0 : Integer.parseInt(second));
        int seconds = time.toSecondOfDay()
                - (offset == null ? 0 : ZoneOffset.of(offset).getTotalSeconds());
        return seconds * 1000L + (fraction == null ? 0 : Integer.parseInt(fraction + "00", 0, 3, 10));
    }

    private static int yearOf(String digits) {
        int year = Integer.parseInt(digits);
        return digits.length() > 2 ? year : year + (year < 70 ? 2000 : 1900);
    }

    private static int monthOf(String text) {
        return Character.isDigit(text.charAt(0))
                ? Integer.parseInt(text)
                : MONTHS.indexOf(text.substring(0, 3).toLowerCase(Locale.ROOT)) + 1;
    }

    private static Pattern dated(String date) {
        return Pattern.compile(date + "(?:(?:[T_:]|,? +(?:@ |at )?)" + CLOCK + ")?", Pattern.CASE_INSENSITIVE);
    }
}
