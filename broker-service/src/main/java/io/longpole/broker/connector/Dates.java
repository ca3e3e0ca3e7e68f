package io.longpole.broker.connector;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings the dates that resources write into ISO 8601, which clients parse. */
final class Dates {
    private static final int MAX_LENGTH = 64;
    private static final Pattern YEAR_OR_MONTH = Pattern.compile("\\d{4}(-(0[1-9]|1[0-2]))?");
    private static final Pattern ISO = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?) ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?)?");
    private static final Pattern MAIL = Pattern.compile(
            "(?:[A-Z]+,? *)?(\\d\\d?) +([A-Z]{3})[A-Z]* +(\\d{4}|\\d\\d) +(\\d\\d?):(\\d\\d)(?::(\\d\\d))? *(\\S*)");
    private static final Pattern EPOCH_SECONDS = Pattern.compile("(\\d{9,10})(?:\\.\\d+)?");
    private static final Pattern EPOCH_MILLIS = Pattern.compile("(\\d{9,10})\\d{3}");
    private static final List<String> MONTHS =
            List.of("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC");

    /** The names that RFC 822 allows. */
    private static final Map<String, Integer> ZONE_HOURS =
            Map.of("EDT", -4, "EST", -5, "CDT", -5, "CST", -6, "MDT", -6, "MST", -7, "PDT", -7, "PST", -8);

    private Dates() {}

    /** Empty if the text is no date that can be read without guessing. */
    static String iso(String text) {
        try {
            return text.length() > MAX_LENGTH ? "" : read(text.toUpperCase(Locale.ROOT));
        } catch (DateTimeException e) {
            return "";
        }
    }

    private static String read(String text) {
        Matcher iso = ISO.matcher(text);
        if (iso.matches()) {
            LocalDate day = LocalDate.parse(iso.group(1));
            return iso.group(2) == null
                    ? day.toString()
                    : format(day.atTime(LocalTime.parse(iso.group(2))), Objects.requireNonNullElse(iso.group(3), ""));
        }
        Matcher mail = MAIL.matcher(text);
        if (mail.matches()) {
            int year = number(mail, 3);
            int century = mail.group(3).length() == 4 ? 0 : year < 50 ? 2000 : 1900;
            return format(
                    LocalDateTime.of(
                            century + year,
                            MONTHS.indexOf(mail.group(2)) + 1,
                            number(mail, 1),
                            number(mail, 4),
                            number(mail, 5),
                            number(mail, 6)),
                    mail.group(7));
        }
        for (Pattern epoch : List.of(EPOCH_SECONDS, EPOCH_MILLIS)) {
            Matcher seconds = epoch.matcher(text);
            if (seconds.matches()) {
                return Instant.ofEpochSecond(Long.parseLong(seconds.group(1))).toString();
            }
        }
        return YEAR_OR_MONTH.matcher(text).matches() ? text : "";
    }

    private static String format(LocalDateTime time, String zone) {
        String local = DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
        Integer hours = ZONE_HOURS.get(zone);
        return switch (zone) {
            case "" -> local;
            case "GMT", "UT", "UTC" -> local + "Z";
            default -> local + (hours == null ? ZoneOffset.of(zone) : ZoneOffset.ofHours(hours));
        };
    }

    private static int number(Matcher match, int group) {
        return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
    }
}
