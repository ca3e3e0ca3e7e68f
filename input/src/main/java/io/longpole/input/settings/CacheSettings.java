package io.longpole.input.settings;

import io.longpole.core.policy.Capacity;
import io.longpole.core.query.QueryText;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * What is cached, and for how long.
 *
 * @param freshness the defaults for resources that set none
 * @param keySecret for the hash by which forwarded headers enter a key
 * @param nearCache how long a broker serves a reply from its own memory without asking Redis; zero to keep none
 * @param shadows the policies that the manager tries out beside the live one; if none, it tries no other sizes either
 */
public record CacheSettings(
        String policy,
        Capacity capacity,
        Freshness freshness,
        Duration nearCache,
        Optional<Long> nearCacheBytes,
        boolean foldCase,
        Optional<Secret> keySecret,
        List<String> shadows,
        PolicySettings policies) {
    public static final String DEFAULT_POLICY = "adaptive";
    public static final Capacity DEFAULT_CAPACITY = Capacity.bytes(256L << 20);

    private static final int MAX_SHADOWS = 8;
    /** Reads a TTL, wherever a user gives one. */
    public static final Function<String, Duration> TTL = Values.duration("1ms", "3650d");

    private static final List<String> KEYS =
            List.of("policy", "capacity", "near-cache", "near-cache-size", "fold-case", "key-secret", "shadows");

    static CacheSettings read(Section cache, Path folder) {
        cache.allow(Section.join(KEYS, Section.join(Freshness.KEYS, PolicySettings.KEYS)));
        PolicySettings policies = PolicySettings.read(cache, folder);
        return new CacheSettings(
                cache.optional("policy", policies::check).orElse(DEFAULT_POLICY),
                cache.optional("capacity", Values::capacity).orElse(DEFAULT_CAPACITY),
                Freshness.read(cache, Freshness.DEFAULT),
                cache.optional("near-cache", Values.duration("0s", "1m")).orElse(Duration.ofSeconds(1)),
                cache.optional("near-cache-size", Values::bytes),
                cache.optional("fold-case", Values::flag).orElse(false),
                cache.optional("key-secret", CacheSettings::keySecret),
                shadows(cache, policies),
                policies);
    }

    /** The TTL of resources that set none. */
    public Duration ttl() {
        return freshness.ttl();
    }

    private static Secret keySecret(String text) {
        if (text.length() < 16 || text.length() > 1_024) {
            throw new IllegalArgumentException("expected from 16 to 1,024 random characters");
        }
        return new Secret(text);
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
