package io.longpole.broker.connector;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings the dates that resources write into ISO 8601, which clients parse. */
final class Dates {
    private static final int MAX_LENGTH = 100;
    private static final Pattern SPACES = Pattern.compile("[\\s\\h]++");
    /** What most services write, and what would come out of it anyway. */
    private static final Pattern USUAL =
            Pattern.compile("(?:19|20)\\d\\d-\\d\\d-\\d\\d(?:T(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\dZ?)?");

    private static final Pattern YEAR_OR_MONTH = Pattern.compile("\\d{4}(-(0[1-9]|1[0-2]))?");
    private static final Pattern EPOCH = Pattern.compile("(\\d{9,10})(?:\\.\\d+|\\d{3})?");
    private static final Pattern COMPACT = Pattern.compile(
            "((?:19|20)\\d\\d)(0[1-9]|1[0-2])([0-2]\\d|3[01])T?([01]\\d|2[0-3])([0-5]\\d)(\\d\\d)?(Z|[-+]\\d{4})?");

    /** In the place of a zone, the end of a span of time that no offset could be taken for. */
    private static final Pattern END_TIME =
            pattern(" ?(?:(?:- |– ?)\\d\\d?:\\d\\d|[-–] ?\\d\\d?(?::\\d\\d)? ?[ap]\\.?m\\b).*");

    private static final Pattern END_TIME_OR_OFFSET = pattern("-(\\d\\d?):\\d\\d(?: .*)?");
    private static final Pattern HALF_AFTER_ZONE = pattern("(.*[\\d ])([ap])\\.?m\\.?");

    /** A day, then a time. C's {@code ctime} and those that follow it put the year last. */
    private static final Pattern TIMED = pattern("(?<day>.+?)(?:(?<=\\d)T|,? (?:at |um |à |[-@] )?)"
            + "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9})\\d*)?)?"
            + "(?: ?(?<half>[ap])\\.?m\\b\\.?)?(?<zone>.*?)(?<year> (?:19|20)\\d\\d)?");

    private static final String WEEKDAY = "(?:\\p{L}[-\\p{L}]*\\.?,? ?)?";
    private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|er|\\.)?";
    private static final String MONTH = "(?<month>\\p{L}{3,})\\.?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
    private static final List<Pattern> DAYS = List.of(
            pattern(WEEKDAY
                    + "(?<year>\\d{4})[-/.年] ?(?<month>\\d\\d?)[-/.月] ?(?<day>\\d\\d?)(?:日|\\.|Z|[-+]\\d\\d:\\d\\d)?"),
            pattern(WEEKDAY + DAY + "[-/ ](?:de |of )?" + MONTH + ",?[-/ ](?:de )?" + YEAR),
            pattern("(?:\\p{L}+\\.?(?:, ?| ))?" + MONTH + " " + DAY + ",? (?<year>\\d{4})"),
            pattern("(?<year>\\d{4})[-/ ]" + MONTH + "[-/ ]" + DAY),
            pattern("(?<year>(?:19|20)\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)"),
            // Those who write dots put the day first.
            pattern(WEEKDAY + "(?<day>\\d\\d?)\\. ?(?<month>\\d\\d?)\\. ?(?<year>\\d{4})"));
    private static final Pattern EITHER_ORDER = pattern(WEEKDAY + "(\\d\\d?)[-/](\\d\\d?)[-/](\\d{4})");

    private Dates() {}

    /** Empty if the text is no date that can be read without guessing. */
    static String iso(String text) {
        try {
            if (USUAL.matcher(text).matches()) {
                return isADay(text) ? text : "";
            }
            return text.length() > MAX_LENGTH
                    ? ""
                    : read(SPACES.matcher(text).replaceAll(" ").strip());
        } catch (DateTimeException e) {
            return "";
        }
    }

    private static boolean isADay(String usual) {
        return YearMonth.of(Integer.parseInt(usual, 0, 4, 10), Integer.parseInt(usual, 5, 7, 10))
                .isValidDay(Integer.parseInt(usual, 8, 10, 10));
    }

    private static String read(String text) {
        Matcher timed = TIMED.matcher(text);
        if (timed.matches()) {
            LocalDate day = dayOf(timed.group("day") + Objects.requireNonNullElse(timed.group("year"), ""));
            LocalDateTime time = day.atTime(timeOf(timed));
            return maySpanTime(timed)
                    ? day.toString()
                    : format(time, timed.group("zone").strip());
        }
        // Twelve digits could also be milliseconds, but only of a moment in 1976.
        Matcher compact = COMPACT.matcher(text);
        if (compact.matches()) {
            return read(compact.replaceFirst(compact.group(6) == null ? "$1-$2-$3T$4:$5$7" : "$1-$2-$3T$4:$5:$6$7"));
        }
        Matcher epoch = EPOCH.matcher(text);
        if (epoch.matches()) {
            return Instant.ofEpochSecond(Long.parseLong(epoch.group(1))).toString();
        }
        return YEAR_OR_MONTH.matcher(text).matches() ? text : dayOf(text).toString();
    }

    /** As in {@code 10:00am-12:00}. What has seconds or ISO's {@code T} was written by a program, and has an offset. */
    private static boolean maySpanTime(Matcher timed) {
        String zone = timed.group("zone");
        boolean isIso = timed.group().regionMatches(true, timed.end("day"), "T", 0, 1);
        Matcher end = END_TIME_OR_OFFSET.matcher(zone);
        return END_TIME.matcher(zone).matches()
                || (!isIso
                        && timed.group("second") == null
                        && end.matches()
                        && (timed.group("half") != null
                                || Integer.parseInt(end.group(1)) >= Integer.parseInt(timed.group("hour"))));
    }

    private static LocalDate dayOf(String text) {
        for (Pattern spelling : DAYS) {
            Matcher date = spelling.matcher(text);
            if (date.matches()) {
                String month = date.group("month");
                return LocalDate.of(
                        yearOf(date.group("year")),
                        Character.isDigit(month.charAt(0)) ? Integer.parseInt(month) : MonthNames.numberOf(month),
                        Integer.parseInt(date.group("day")));
            }
        }
        Matcher date = EITHER_ORDER.matcher(text);
        if (date.matches()) {
            int first = Integer.parseInt(date.group(1));
            int second = Integer.parseInt(date.group(2));
            if (first == second || Math.max(first, second) > 12) {
                return LocalDate.of(yearOf(date.group(3)), Math.min(first, second), Math.max(first, second));
            }
        }
        throw new DateTimeException("no day, or one that can be read in two ways");
    }

    private static int yearOf(String digits) {
        int year = Integer.parseInt(digits);
        if (digits.length() == 2) {
            return year + (year < 50 ? 2000 : 1900);
        }
        if (year <= 1) {
            throw new DateTimeException("Go and .NET write the year 1 for a date that was never set");
        }
        return year;
    }

    private static LocalTime timeOf(Matcher time) {
        int hour = Integer.parseInt(time.group("hour"));
        String half = time.group("half");
        if (half != null && hour <= 12) {
            hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        }
        String nanos = Objects.requireNonNullElse(time.group("fraction"), "") + "000000000";
        return LocalTime.of(
                hour,
                Integer.parseInt(time.group("minute")),
                Integer.parseInt(Objects.requireNonNullElse(time.group("second"), "0")),
                Integer.parseInt(nanos, 0, 9, 10));
    }

    /** In a zone that cannot be told, the day is still known, but the time would mislead. */
    private static String format(LocalDateTime time, String zone) {
        Matcher half = HALF_AFTER_ZONE.matcher(zone);
        if (half.matches()) {
            boolean agrees = half.group(2).equalsIgnoreCase("p") == (time.getHour() >= 12);
            return agrees
                    ? format(time, half.group(1).strip())
                    : time.toLocalDate().toString();
        }
        String local = DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
        return zone.isEmpty()
                ? local
                : TimeZones.offsetOf(zone, time)
                        .map(offset -> local + offset)
                        .orElseGet(() -> time.toLocalDate().toString());
    }

    private static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }
}
