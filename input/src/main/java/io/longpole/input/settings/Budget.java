package io.longpole.input.settings;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The most that may be spent on fees in one period. */
public record Budget(Money amount, Period period) {
    /** Redis's scripts compare amounts as doubles, which are exact up to nine times this. */
    private static final BigDecimal LARGEST = BigDecimal.valueOf(1_000_000);

    private static final Pattern SPELLING =
            Pattern.compile("(\\d{1,7}(?:\\.\\d{1,9})?|\\.\\d{1,9})\\h*/\\h*(day|d|month)", Pattern.CASE_INSENSITIVE);

    /** A stretch of the calendar, in UTC. */
    public enum Period {
        DAY,
        MONTH;

        /** Names the period in which a day lies: {@code 2026-03-01} or {@code 2026-03}. */
        public String containing(LocalDate day) {
            return (this == DAY ? day : YearMonth.from(day)).toString();
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Reads {@code 2/day} or {@code 49.50/month}. */
    static Budget parse(String text) {
        Matcher parts = SPELLING.matcher(text);
        if (!parts.matches() || new BigDecimal(parts.group(1)).compareTo(LARGEST) > 0) {
            throw Values.expected(
                    "an amount from 0 to 1000000 with up to nine decimals, and its period, such as 2/day or 49.50/month",
                    text);
        }
        return new Budget(
                Money.of(new BigDecimal(parts.group(1))),
                parts.group(2).equalsIgnoreCase("month") ? Period.MONTH : Period.DAY);
    }

    /** A budget that is there but empty, as from an empty variable, must not lift the limit. */
    static Optional<Budget> read(Section owner) {
        Optional<Budget> budget = owner.optional("budget", Budget::parse);
        if (budget.isEmpty() && owner.keys().contains("budget")) {
            throw owner.fault("budget", "is empty; leave it out for no limit");
        }
        return budget;
    }
}
