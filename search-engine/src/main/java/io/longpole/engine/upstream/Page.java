package io.longpole.engine.upstream;

import io.longpole.input.settings.ReplyDetails.ReplyList;
import java.time.Duration;
import java.util.List;

/**
 * A resource's whole answer to a query.
 *
 * @param cacheControl the reply's Cache-Control headers, joined by commas
 * @param age the reply's Age header, or zero
 */
public record Page(List<Result> results, PageDetails details, String cacheControl, Duration age) {
    /** Whether it has neither a result nor a direct answer. */
    public boolean isEmpty() {
        return results.isEmpty()
                && details.list(ReplyList.ANSWERS).isEmpty()
                && details.list(ReplyList.INFOBOXES).isEmpty();
    }

    /** The length of its results' longer texts. */
    public int textLength() {
        return results.stream()
                .mapToInt(result -> result.url().length()
                        + result.title().length()
                        + result.content().length()
                        + result.thumbnail().length()
                        + result.details().length())
                .sum();
    }
}
