package io.longpole.simulator.sweep;

import io.longpole.core.policy.Capacity;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.Values;
import io.longpole.input.text.Line;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** The size of a simulated cache. */
public record CacheSize(long amount, Unit unit) {
    private static final Pattern QUERY_COUNT = Pattern.compile("([1-9]\\d{0,9})([kKm]?)");
    private static final List<String> BYTE_UNITS = List.of("B", "KB", "MB", "GB", "TB");
    private static final long LARGEST_USUAL = 200_000;

    public enum Unit {
        /** Room for one entry of each resource. */
        QUERIES,
        ENTRIES,
        BYTES;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static CacheSize queries(long count) {
        return new CacheSize(count, Unit.QUERIES);
    }

    /** Reads {@code 500} or {@code 10k} as queries, and {@code 256MB} or {@code 5000 entries} as the settings do. */
    public static CacheSize parse(String text) {
        Matcher count = QUERY_COUNT.matcher(text.strip());
        if (count.matches()) {
            String suffix = count.group(2);
            long factor = suffix.isEmpty() ? 1 : suffix.equalsIgnoreCase("k") ? 1_000 : 1_000_000;
            return queries(Long.parseLong(count.group(1)) * factor);
        }
        Capacity capacity;
        try {
            capacity = Values.capacity(text.strip());
        } catch (IllegalArgumentException e) {
            throw notASize(text);
        }
        // To the settings 256M is bytes, but here it may be meant as queries.
        if (capacity.amount() == 0 || text.strip().matches("(?i).*[km]")) {
            throw notASize(text);
        }
        return new CacheSize(capacity.amount(), capacity.unit() == Capacity.Unit.BYTES ? Unit.BYTES : Unit.ENTRIES);
    }

    private static BadInputException notASize(String text) {
        return new BadInputException(Line.quote(text) + " is not a size such as 500, 10k, 256MB or '5000 entries'");
    }

    /** Up to seven round sizes, the largest of which holds at most half of a log's queries. */
    public static List<CacheSize> usualFor(int distinctQueries) {
        long largest = Math.max(1, Math.min(LARGEST_USUAL, distinctQueries / 2));
        List<CacheSize> all = LongStream.iterate(1, power -> power <= largest, power -> power * 10)
                .flatMap(power -> LongStream.of(power, 2 * power, 5 * power))
                .filter(count -> count <= largest)
                .mapToObj(CacheSize::queries)
                .toList();
        return all.subList(Math.max(0, all.size() - 7), all.size());
    }

    public Capacity capacity(int resources) {
        return switch (unit) {
            case QUERIES -> Capacity.entries(amount * resources);
            case ENTRIES -> Capacity.entries(amount);
            case BYTES -> Capacity.bytes(amount);
        };
    }

    /** The amount for people: {@code 10,000}, or {@code 256MB} in the largest unit that divides it. */
    public String label() {
        if (unit != Unit.BYTES) {
            return String.format(Locale.ROOT, "%,d", amount);
        }
        int power = Math.min(Long.numberOfTrailingZeros(amount) / 10, BYTE_UNITS.size() - 1);
        return (amount >> (10 * power)) + BYTE_UNITS.get(power);
    }

    @Override
    public String toString() {
        String noun = amount == 1 ? unit.toString().replace("ies", "y") : unit.toString();
        return unit == Unit.BYTES ? label() : label() + " " + noun;
    }
}
