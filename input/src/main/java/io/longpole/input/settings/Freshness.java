package io.longpole.input.settings;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * For how long a resource's answers may be served. The cache sets the defaults, and each resource may differ.
 *
 * @param maxTtl up to which the TTL is learned
 * @param minAgreement the share of an entry's results that a new call must still give at the end of a learned TTL
 * @param emptyTtl caps the TTL of an answer with no results, which may only mean that an index is being rebuilt
 * @param partialTtl caps the TTL of an answer that names failed engines
 * @param followsUpstream whether the resource's own Cache-Control may shorten the TTL, or forbid storing
 * @param staleWhileRevalidate for this long after its TTL, an entry is served at once and fetched behind the reply
 * @param staleIfError for this long after its TTL, an entry stands in for a call that fails or is late
 */
public record Freshness(
        Duration ttl,
        Optional<Duration> maxTtl,
        double minAgreement,
        Duration emptyTtl,
        Duration partialTtl,
        boolean followsUpstream,
        Duration staleWhileRevalidate,
        Duration staleIfError) {
    static final List<String> KEYS = List.of(
            "ttl",
            "max-ttl",
            "min-agreement",
            "empty-ttl",
            "partial-ttl",
            "upstream-cache-control",
            "stale-while-revalidate",
            "stale-if-error");
    public static final Freshness DEFAULT = new Freshness(
            Duration.ofHours(1),
            Optional.empty(),
            0.8,
            Duration.ofMinutes(1),
            Duration.ofMinutes(1),
            false,
            Duration.ZERO,
            Duration.ZERO);

    private static final Function<String, Duration> TIME_OR_NONE = Values.duration("0s", "3650d");

    static Freshness read(Section section, Freshness defaults) {
        Duration ttl = section.optional("ttl", CacheSettings.TTL).orElse(defaults.ttl);
        Optional<Duration> maxTtl = section.optional("max-ttl", CacheSettings.TTL);
        if (maxTtl.isPresent() && maxTtl.get().compareTo(ttl) < 0) {
            throw section.fault("max-ttl", "cannot be shorter than the ttl");
        }
        return new Freshness(
                ttl,
                maxTtl.or(defaults::maxTtl),
                section.optional("min-agreement", Values::share).orElse(defaults.minAgreement),
                section.optional("empty-ttl", TIME_OR_NONE).orElse(defaults.emptyTtl),
                section.optional("partial-ttl", TIME_OR_NONE).orElse(defaults.partialTtl),
                section.optional("upstream-cache-control", Values::flag).orElse(defaults.followsUpstream),
                section.optional("stale-while-revalidate", TIME_OR_NONE).orElse(defaults.staleWhileRevalidate),
                section.optional("stale-if-error", TIME_OR_NONE).orElse(defaults.staleIfError));
    }

    /** For how long after its TTL an entry is still of use. */
    public Duration grace() {
        return Collections.max(List.of(staleWhileRevalidate, staleIfError));
    }
}
