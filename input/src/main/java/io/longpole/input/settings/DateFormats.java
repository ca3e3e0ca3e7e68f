package io.longpole.input.settings;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The spellings of {@code {after}} and {@code {before}}: an ISO date, {@code epoch}, {@code instant} or a pattern of Java's. */
public final class DateFormats {
    private DateFormats() {}

    public static String format(Instant moment, String format) {
        return switch (format) {
            case "" -> LocalDate.ofInstant(moment, ZoneOffset.UTC).toString();
            case "epoch" -> Long.toString(moment.getEpochSecond());
            case "instant" -> moment.toString();
            default -> DateTimeFormatter.ofPattern(format, Locale.ROOT).format(moment.atZone(ZoneOffset.UTC));
        };
    }

    static boolean exists(String format) {
        try {
            return !format(Instant.EPOCH, format).isEmpty();
        } catch (IllegalArgumentException | DateTimeException e) {
            return false;
        }
    }
}
