package io.longpole.input.settings;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * Where the shared store is.
 *
 * @param timeout how long a request waits for Redis before it does without
 * @param prefix starts every key, so that several caches can share one Redis
 */
public record RedisSettings(RedisAccess access, Duration timeout, String prefix, int shards) {
    private static final int MAX_SHARDS = 256;

    static RedisSettings read(Section redis, Path folder) {
        redis.allow(Section.join(RedisAccessReader.KEYS, List.of("timeout", "prefix", "shards")));
        return new RedisSettings(
                RedisAccessReader.read(redis, folder),
                redis.optional("timeout", Values.duration("1ms", "1m")).orElse(Duration.ofMillis(200)),
                redis.optional("prefix", RedisSettings::prefix).orElse("lp"),
                redis.optional("shards", RedisSettings::shardCount).orElse(1));
    }

    /** Throws {@link IllegalArgumentException} unless the text would do as the value of {@code shards}. */
    public static int shardCount(String text) {
        return Values.wholeNumber(1, MAX_SHARDS).apply(text);
    }

    /** Throws {@link IllegalArgumentException} unless the text would do as the value of {@code url}. */
    public static void checkUrls(String text) {
        RedisUrl.parseAll(text);
    }

    /** The hosts and ports, which are safe to print. */
    public String address() {
        return String.join(
                ", ", access.nodes().stream().map(RedisAccess.Node::toString).toList());
    }

    private static String prefix(String text) {
        if (!text.matches("[\\w.-]{1,32}")) {
            throw Values.expected("up to 32 letters, digits, dots, hyphens or underscores", text);
        }
        return text;
    }
}
