package io.longpole.broker.connector;

import io.longpole.broker.connector.CallException.Kind;
import io.netty.handler.codec.DateFormatter;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** What a status other than 200 means for the next call. */
final class Statuses {
    private static final int TOO_MANY_REQUESTS = 429;
    private static final int UNAVAILABLE = 503;

    /** A wrong header must not shut a resource out for good, and a call a day harms no quota. */
    private static final Duration LONGEST_PAUSE = Duration.ofDays(1);

    private Statuses() {}

    /** If the resource is sent its users' own headers, a refusal is one user's, and must not suspend it for all. */
    static CallException failureOf(HttpReply reply, boolean forwardsHeaders, Instant now) {
        int status = reply.status();
        Kind kind = switch (status) {
            // The last two are Tavily's, for a plan's limit and a spending limit.
            case TOO_MANY_REQUESTS, 432, 433 -> Kind.LIMITED;
            case 502, UNAVAILABLE, 504 -> Kind.INTERRUPTED;
            case 400, 404, 413, 414, 422, 431 -> Kind.QUERY;
            case 401, 403 -> forwardsHeaders ? Kind.QUERY : Kind.RESOURCE;
            default -> Kind.RESOURCE;
        };
        return new CallException(
                kind, "HTTP " + status, kind == Kind.QUERY ? Optional.empty() : retryAfter(reply, now));
    }

    /** A date is compared with the reply's own, where it has one, since the two clocks may differ. */
    static Optional<Duration> retryAfter(HttpReply reply, Instant now) {
        Optional<String> header = reply.header("Retry-After");
        return header.flatMap(HttpReply::seconds)
                .or(() -> header.flatMap(Statuses::date)
                        .map(until -> Duration.between(
                                reply.header("Date").flatMap(Statuses::date).orElse(now), until)))
                .map(pause -> pause.isNegative() ? Duration.ZERO : Collections.min(List.of(pause, LONGEST_PAUSE)));
    }

    private static Optional<Instant> date(String text) {
        try {
            return Optional.ofNullable(DateFormatter.parseHttpDate(text)).map(date -> date.toInstant());
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
