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
 * @param shadows the policies that the manager tries out beside the live one; if none, it tries no other sizes either
 */
public record CacheSettings(
        String policy,
        Capacity capacity,
        Duration ttl,
        Duration nearCache,
        boolean foldCase,
        List<String> shadows,
        PolicySettings policies) {
    private static final int MAX_SHADOWS = 8;
    /** Reads a TTL, wherever a user gives one. */
    public static final Function<String, Duration> TTL = Values.duration("1ms", "3650d");

    private static final List<String> KEYS = List.of("policy", "capacity", "ttl", "near-cache", "fold-case", "shadows");

    static CacheSettings read(Section cache, Path folder) {
        cache.allow(Section.join(KEYS, PolicySettings.KEYS));
        PolicySettings policies = PolicySettings.read(cache, folder);
        return new CacheSettings(
                cache.optional("policy", policies::check).orElse("gpacs"),
                cache.optional("capacity", Values::capacity).orElse(Capacity.bytes(256L << 20)),
                cache.optional("ttl", TTL).orElse(Duration.ofHours(1)),
                cache.optional("near-cache", Values.duration("0s", "1m")).orElse(Duration.ofSeconds(1)),
                cache.optional("fold-case", Values::flag).orElse(false),
                shadows(cache, policies),
                policies);
    }

    private static List<String> shadows(Section cache, PolicySettings policies) {
        if (!cache.isSet("shadows")) {
            return List.of("adaptive", "gpacs", "ql-lru");
        }
        List<String> names = cache.list("shadows", name -> name.equals("none") ? name : policies.check(name));
        if (names.size() > MAX_SHADOWS) {
            throw cache.fault("shadows", "takes at most " + MAX_SHADOWS + " policies");
        }
        return names.stream().filter(name -> !name.equals("none")).distinct().toList();
    }

    /** The spelling under which a query is cached, and sent to the resources. */
    public String canonical(String query) {
        String normalized = QueryText.normalize(query);
        return foldCase ? QueryText.foldCase(normalized) : normalized;
    }
}
