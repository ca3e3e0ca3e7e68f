package io.longpole.engine.upstream;

import java.time.Duration;
import java.util.List;

/**
 * A resource's whole answer to a query.
 *
 * @param cacheControl the reply's Cache-Control headers, joined by commas
 * @param age the reply's Age header, or zero
 */
public record Page(List<Result> results, String cacheControl, Duration age) {
    /** The length of its results' longer texts. */
    public int textLength() {
        return results.stream()
                .mapToInt(result -> result.url().length()
                        + result.title().length()
                        + result.content().length()
                        + result.thumbnail().length())
                .sum();
    }
}
