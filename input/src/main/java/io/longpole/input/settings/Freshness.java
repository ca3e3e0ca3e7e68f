package io.longpole.input.settings;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/**
 * For how long a resource's answers may be served. The cache sets the defaults, and each resource may differ.
 *
 * @param emptyTtl caps the TTL of an answer with no results, which may only mean that an index is being rebuilt
 * @param followsUpstream whether the resource's own Cache-Control may shorten the TTL, or forbid storing
 * @param staleWhileRevalidate for this long after its TTL, an entry is served at once and fetched behind the reply
 * @param staleIfError for this long after its TTL, an entry stands in for a call that fails or is late
 */
public record Freshness(
        Duration ttl,
        Duration emptyTtl,
        boolean followsUpstream,
        Duration staleWhileRevalidate,
        Duration staleIfError) {
    static final List<String> KEYS =
            List.of("ttl", "empty-ttl", "upstream-cache-control", "stale-while-revalidate", "stale-if-error");
    static final Freshness DEFAULT =
            new Freshness(Duration.ofHours(1), Duration.ofMinutes(1), false, Duration.ZERO, Duration.ZERO);

    private static final Function<String, Duration> TIME_OR_NONE = Values.duration("0s", "3650d");

    static Freshness read(Section section, Freshness defaults) {
        return new Freshness(
                section.optional("ttl", CacheSettings.TTL).orElse(defaults.ttl),
                section.optional("empty-ttl", TIME_OR_NONE).orElse(defaults.emptyTtl),
                section.optional("upstream-cache-control", Values::flag).orElse(defaults.followsUpstream),
                section.optional("stale-while-revalidate", TIME_OR_NONE).orElse(defaults.staleWhileRevalidate),
                section.optional("stale-if-error", TIME_OR_NONE).orElse(defaults.staleIfError));
    }

    /** For how long after its TTL an entry is still of use. */
    public Duration grace() {
        return Collections.max(List.of(staleWhileRevalidate, staleIfError));
    }
}
