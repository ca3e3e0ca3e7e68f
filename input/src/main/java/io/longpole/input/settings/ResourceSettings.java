package io.longpole.input.settings;

import io.longpole.core.freshness.TtlLearner;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One search back end.
 *
 * @param unrefinedApi the same without its type's {@code refinements}; an entry's fingerprint is made from this
 * @param switches the settings that turn refinements on, such as {@code snippet}; they are in the fingerprint too
 * @param waitLimit the {@code wait} setting: after this long the reply leaves without the resource
 * @param timeout until then its call lives on, so that a late answer is still cached
 * @param fee what one call is charged, in any one currency
 * @param weight of its results in a merge
 * @param categories in lower case; there is at least one
 * @param isStored the {@code store} setting: if false, its answers are never kept, in Redis or in a broker
 * @param forwardedHeaders the names, in lower case, of the request headers that it is sent
 * @param mock how the mock service plays the resource, if it is of type {@code mock}
 */
public record ResourceSettings(
        String name,
        ResourceApi api,
        ResourceApi unrefinedApi,
        Map<String, String> switches,
        Duration waitLimit,
        Duration timeout,
        Freshness freshness,
        CallLimits limits,
        double fee,
        double weight,
        List<String> categories,
        boolean isStored,
        List<String> forwardedHeaders,
        Optional<MockBehavior> mock) {
    /** Names appear in URLs, keys, lists and metric labels, so they hold nothing that would need escaping. */
    public static String checkName(String name) {
        if (!name.matches("[A-Za-z0-9][\\w.-]{0,63}")) {
            throw Values.expected("a name of up to 64 letters, digits, dots, hyphens or underscores", name);
        }
        return name;
    }

    public Duration ttl() {
        return freshness.ttl();
    }

    /** Between what its TTL is learned. An answer for one user keeps the {@code ttl}, or it could outlast their access. */
    public TtlLearner.Bounds ttlBounds() {
        Duration longest = freshness
                .maxTtl()
                .filter(max -> max.compareTo(ttl()) > 0 && isCompared())
                .orElse(ttl());
        return new TtlLearner.Bounds(ttl(), longest, freshness.minAgreement());
    }

    /** Whether its answers are compared with the next ones for the same query. */
    public boolean isCompared() {
        return isStored && forwardedHeaders.isEmpty();
    }
}
