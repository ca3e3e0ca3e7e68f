package io.longpole.simulator.log;

import io.longpole.input.BadInputException;
import io.longpole.input.text.Line;
import java.math.BigDecimal;

/** The first part of a log, which fills the cache and is left out of the measures: a count, or a percentage. */
public record Warmup(BigDecimal amount, boolean percent) {
    public static Warmup requests(long count) {
        return new Warmup(BigDecimal.valueOf(count), false);
    }

    /** Reads {@code 1000} or {@code 60%}. */
    public static Warmup parse(String text) {
        if (!text.matches("\\d{1,18}|\\d{1,2}(\\.\\d{1,9})?%")) {
            throw new BadInputException(Line.quote(text) + " is neither a count such as 1000 nor a share below 100%");
        }
        return new Warmup(new BigDecimal(text.replace("%", "")), text.endsWith("%"));
    }

    /** How many of a log's requests it takes, rounded down; a fault if that leaves none. */
    public int of(int total) {
        long requests = (percent ? amount.multiply(BigDecimal.valueOf(total, 2)) : amount).longValue();
        if (requests >= total) {
            throw new BadInputException("a warm-up of " + requests + " requests leaves none of the " + total
                    + " to measure; pass a smaller --warmup");
        }
        return (int) requests;
    }
}
