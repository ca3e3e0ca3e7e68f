package io.longpole.input.settings;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** At most so many calls in any stretch of time of this length. */
public record Rate(int calls, Duration period) {
    /** Redis keeps the time of each call in the period. */
    private static final int MAX_CALLS = 100_000;

    private static final Pattern SPELLING = Pattern.compile("(\\d{1,9})\\h*/\\h*(\\d{0,6})\\h*(s|m|min|h|d)");

    /** Reads {@code 10/s}, {@code 600/m} or {@code 2000/30d}. */
    static Rate parse(String text) {
        Matcher parts = SPELLING.matcher(text);
        int calls = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
        if (calls < 1 || calls > MAX_CALLS) {
            throw Values.expected("from 1 to 100000 calls and their period, such as 10/s, 600/m or 2000/30d", text);
        }
        String periods = parts.group(2).isEmpty() ? "1" : parts.group(2);
        return new Rate(calls, Values.duration("1s", "366d").apply(periods + parts.group(3)));
    }
}
