package io.longpole.input.settings;

import io.longpole.core.policy.Capacity;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parsers for the values of settings. Each says in an {@link IllegalArgumentException} what it expected. */
public final class Values {
    private static final Pattern AMOUNT = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?)\\h*([a-z%]*)");
    private static final Pattern DIGIT_GROUP = Pattern.compile("(?<=\\d)[,_](?=\\d{3}(?!\\d))");
    private static final Map<String, Long> MILLIS_IN =
            Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
    private static final Pattern BYTES = Pattern.compile("b|bytes|(?!k$)([kmgt])(?:i?b)?");
    private static final double LARGEST_CAPACITY = 1e15;

    private Values() {}

    /** Reads {@code 256MB} or {@code 100000 entries}. A kilobyte is 1,024 bytes; a bare 10k could mean either. */
    public static Capacity capacity(String text) {
        Matcher amount = AMOUNT.matcher(DIGIT_GROUP.matcher(lower(text)).replaceAll(""));
        if (amount.matches()) {
            double number = Double.parseDouble(amount.group(1));
            Matcher bytes = BYTES.matcher(amount.group(2));
            if (bytes.matches()) {
                number *= Math.pow(1024, bytes.group(1) == null ? 0 : 1 + "kmgt".indexOf(bytes.group(1)));
                if (number <= LARGEST_CAPACITY) {
                    return Capacity.bytes((long) number);
                }
            } else if (amount.group(2).matches("entries|entry")
                    && !amount.group(1).contains(".")) {
                return Capacity.entries((long) number);
            }
        }
        throw expected("a size such as 256MB or a count such as '100000 entries', at most 900TB", text);
    }

    /** Reads {@code 250ms}, {@code 1.5s}, {@code 10m}, {@code 1h}, {@code 7d} or ISO 8601, within bounds. */
    static Function<String, Duration> duration(String least, String most) {
        return text -> {
            double millis = millis(text);
            if (millis < millis(least) || millis > millis(most)) {
                throw expected("a time from " + least + " to " + most, text);
            }
            return Duration.ofNanos(Math.round(millis * 1e6));
        };
    }

    private static double millis(String text) {
        Matcher amount = AMOUNT.matcher(lower(text));
        Long unit = amount.matches() ? MILLIS_IN.get(amount.group(2)) : null;
        if (unit != null) {
            return Double.parseDouble(amount.group(1)) * unit;
        }
        try {
            return text.equals("0") ? 0 : (double) Duration.parse(text).toMillis();
        } catch (DateTimeParseException | ArithmeticException e) {
            throw expected("a time with its unit, such as 250ms, 3s, 10m, 1h or 7d", text);
        }
    }

    /** Reads {@code 5%} or {@code 0.05}. */
    public static double share(String text) {
        Matcher amount = AMOUNT.matcher(text);
        if (amount.matches() && amount.group(2).matches("%?")) {
            double share =
                    Double.parseDouble(amount.group(1)) / (amount.group(2).isEmpty() ? 1 : 100);
            if (share <= 1) {
                return share;
            }
        }
        throw expected("a share from 0% to 100%", text);
    }

    static Function<String, Double> number(long least, long most) {
        return text -> within(text, least, most, "a number").doubleValue();
    }

    static Function<String, Integer> wholeNumber(int least, int most) {
        return text -> {
            BigDecimal number = within(text, least, most, "a whole number");
            if (number.stripTrailingZeros().scale() > 0) {
                throw expected("a whole number", text);
            }
            return number.intValue();
        };
    }

    private static BigDecimal within(String text, long least, long most, String kind) {
        String wanted = kind + " from " + least + " to " + most;
        try {
            var number = new BigDecimal(text);
            if (number.doubleValue() < least || number.doubleValue() > most) {
                throw expected(wanted, text);
            }
            return number;
        } catch (NumberFormatException e) {
            throw expected(wanted, text);
        }
    }

    static boolean flag(String text) {
        return switch (lower(text)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw expected("true or false", text);
        };
    }

    /** Reads a constant by its name in lower case, with hyphens. */
    public static <E extends Enum<E>> Function<String, E> oneOf(Class<E> type) {
        Function<E, String> spelling = constant -> lower(constant.name()).replace('_', '-');
        E[] constants = type.getEnumConstants();
        return text -> Arrays.stream(constants)
                .filter(constant -> spelling.apply(constant).equals(lower(text)))
                .findFirst()
                .orElseThrow(() -> expected(
                        "one of " + Arrays.stream(constants).map(spelling).collect(Collectors.joining(", ")), text));
    }

    /** Reads the name of something that the settings define elsewhere. */
    static <T> Function<String, T> named(String kind, List<T> known, Function<T, String> nameOf) {
        String names = known.stream().map(nameOf).collect(Collectors.joining(", "));
        return text -> known.stream()
                .filter(one -> nameOf.apply(one).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() ->
                        expected("a %s's name (%s)".formatted(kind, known.isEmpty() ? "there is none" : names), text));
    }

    static IllegalArgumentException expected(String wanted, String text) {
        String shown = text.length() > 60 ? text.substring(0, 60) + "…" : text;
        return new IllegalArgumentException("expected %s, not '%s'".formatted(wanted, shown.replaceAll("\\R", " ")));
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    static long bytes(String text) {
        Capacity size = capacity(text);
        if (size.unit() != Capacity.Unit.BYTES) {
            throw expected("a size such as 1GB", text);
        }
        return size.amount();
    }
}
