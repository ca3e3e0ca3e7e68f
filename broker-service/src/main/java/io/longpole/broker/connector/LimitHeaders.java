package io.longpole.broker.connector;

import io.netty.handler.codec.DateFormatter;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a reply's headers say about when to call again: {@code Retry-After}, and the {@code X-RateLimit} family with one
 * value for each window, as in Brave's {@code X-RateLimit-Reset: 1, 1000000}.
 */
final class LimitHeaders {
    private static final int MAX_WINDOWS = 8;

    /** A reset past this is a time since 1970, as GitHub sends it, and no number of seconds to wait. */
    private static final double EPOCH_SECONDS = 1e9;

    private static final double EPOCH_MILLIS = 1e12;

    private final HttpReply reply;
    private final Instant now;

    LimitHeaders(HttpReply reply, Instant now) {
        this.reply = reply;
        // The resource's clock may differ from ours.
        this.now = reply.header("Date").flatMap(LimitHeaders::date).orElse(now);
    }

    /** Never negative. */
    Optional<Duration> retryAfter() {
        Optional<String> header = reply.header("Retry-After");
        return header.flatMap(HttpReply::seconds)
                .or(() -> header.flatMap(LimitHeaders::date).map(this::until));
    }

    /** The time until every window that is used up has begun again. Empty if none is said to be used up. */
    Optional<Duration> untilSpentWindowsReset() {
        List<String> limits = windows("Limit");
        List<String> remaining = windows("Remaining");
        List<String> resets = windows("Reset");
        return IntStream.range(0, Math.min(remaining.size(), resets.size()))
                // A plan without a monthly quota has a limit of 0, with 0 remaining.
                .filter(i -> remaining.get(i).equals("0")
                        && !(i < limits.size() && limits.get(i).equals("0")))
                .mapToObj(resets::get)
                .flatMap(reset -> untilReset(reset).stream())
                .max(Comparator.naturalOrder());
    }

    /** For a reply that is known to report a limit: the best guess at when it ends. */
    Optional<Duration> untilLimitEnds() {
        return retryAfter()
                .or(this::untilSpentWindowsReset)
                .or(() -> windows("Reset").stream()
                        .flatMap(reset -> untilReset(reset).stream())
                        .min(Comparator.naturalOrder()));
    }

    private List<String> windows(String field) {
        String values = reply.headers("X-RateLimit-" + field);
        return Stream.of((values.isEmpty() ? reply.headers("RateLimit-" + field) : values).split(",", -1))
                .limit(MAX_WINDOWS)
                .map(String::strip)
                .toList();
    }

    private Optional<Duration> untilReset(String text) {
        if (!text.matches("\\d{1,13}(\\.\\d{1,9})?")) {
            return Optional.empty();
        }
        double number = Double.parseDouble(text);
        long millis = Math.round(number < EPOCH_MILLIS ? number * 1_000 : number);
        return Optional.of(number < EPOCH_SECONDS ? Duration.ofMillis(millis) : until(Instant.ofEpochMilli(millis)));
    }

    private Duration until(Instant end) {
        return end.isAfter(now) ? Duration.between(now, end) : Duration.ZERO;
    }

    private static Optional<Instant> date(String text) {
        try {
            return Optional.ofNullable(DateFormatter.parseHttpDate(text)).map(date -> date.toInstant());
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
