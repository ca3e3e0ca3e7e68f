package io.longpole.input.settings;

import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policies;
import io.longpole.core.query.QueryText;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;

/**
 * What is cached, and for how long.
 *
 * @param ttl the default for resources that set none
 * @param nearCache how long a broker keeps a complete reply in its own memory; zero for not at all
 */
public record CacheSettings(String policy, Capacity capacity, Duration ttl, Duration nearCache, boolean foldCase) {
    /** Reads a TTL, wherever a user gives one. */
    public static final Function<String, Duration> TTL = Values.duration("1ms", "3650d");

    static CacheSettings read(Section cache) {
        cache.allow("policy", "capacity", "ttl", "near-cache", "fold-case");
        return new CacheSettings(
                cache.optional("policy", CacheSettings::policy).orElse("gpacs"),
                cache.optional("capacity", Values::capacity).orElse(Capacity.bytes(256L << 20)),
                cache.optional("ttl", TTL).orElse(Duration.ofHours(1)),
                cache.optional("near-cache", Values.duration("0s", "1m")).orElse(Duration.ofSeconds(1)),
                cache.optional("fold-case", Values::flag).orElse(false));
    }

    /** The spelling under which a query is cached, and sent to the resources. */
    public String canonical(String query) {
        String normalized = QueryText.normalize(query);
        return foldCase ? QueryText.foldCase(normalized) : normalized;
    }

    private static String policy(String text) {
        String name = text.toLowerCase(Locale.ROOT);
        Policies.checkLive(name);
        return name;
    }
}
