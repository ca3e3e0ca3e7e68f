package io.longpole.input.settings;

import io.longpole.core.policy.Capacity;
import io.longpole.core.query.QueryText;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/**
 * What is cached, and for how long.
 *
 * @param ttl the default for resources that set none
 * @param nearCache how long a broker keeps a complete reply in its own memory; zero for not at all
 */
public record CacheSettings(
        String policy, Capacity capacity, Duration ttl, Duration nearCache, boolean foldCase, PolicySettings policies) {
    /** Reads a TTL, wherever a user gives one. */
    public static final Function<String, Duration> TTL = Values.duration("1ms", "3650d");

    private static final List<String> KEYS = List.of("policy", "capacity", "ttl", "near-cache", "fold-case");

    static CacheSettings read(Section cache, Path folder) {
        cache.allow(Section.join(KEYS, PolicySettings.KEYS));
        PolicySettings policies = PolicySettings.read(cache, folder);
        return new CacheSettings(
                cache.optional("policy", policies::check).orElse("gpacs"),
                cache.optional("capacity", Values::capacity).orElse(Capacity.bytes(256L << 20)),
                cache.optional("ttl", TTL).orElse(Duration.ofHours(1)),
                cache.optional("near-cache", Values.duration("0s", "1m")).orElse(Duration.ofSeconds(1)),
                cache.optional("fold-case", Values::flag).orElse(false),
                policies);
    }

    /** The spelling under which a query is cached, and sent to the resources. */
    public String canonical(String query) {
        String normalized = QueryText.normalize(query);
        return foldCase ? QueryText.foldCase(normalized) : normalized;
    }
}
