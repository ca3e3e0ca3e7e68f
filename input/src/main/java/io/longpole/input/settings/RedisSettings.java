package io.longpole.input.settings;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Optional;

/**
 * Where the shared store is.
 *
 * @param configuredUrl may hold a password
 * @param timeout how long a request waits for Redis before it does without
 * @param prefix starts every key, so that several caches can share one Redis
 */
public record RedisSettings(Optional<Secret> configuredUrl, Duration timeout, String prefix, int shards) {
    private static final int DEFAULT_PORT = 6379;
    private static final int MAX_SHARDS = 256;

    static RedisSettings read(Section redis) {
        redis.allow("url", "timeout", "prefix", "shards");
        return new RedisSettings(
                redis.optional("url", RedisSettings::checkUrl),
                redis.optional("timeout", Values.duration("1ms", "1m")).orElse(Duration.ofMillis(200)),
                redis.optional("prefix", RedisSettings::prefix).orElse("lp"),
                redis.optional("shards", Values.wholeNumber(1, MAX_SHARDS)).orElse(1));
    }

    /** Accepts {@code redis[s]://[[user]:password@]host[:port][/database]}, and fills in the port. */
    public static Secret checkUrl(String text) {
        String wanted = "expected redis://[user:password@]host[:port][/database], or rediss:// for TLS,"
                + " with special characters in the password percent-encoded";
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(wanted); // The cause would repeat the password.
        }
        if (!text.matches("rediss?://[^/?#]+(/\\d{0,4})?") || url.getHost() == null || url.getPort() > 65_535) {
            throw new IllegalArgumentException(wanted);
        }
        String authority = url.getRawAuthority().replaceFirst(":$", "") + (url.getPort() < 0 ? ":" + DEFAULT_PORT : "");
        return new Secret(url.getScheme() + "://" + authority + url.getRawPath());
    }

    /** The configured URL, or else that of a Redis on this machine. */
    public Secret url() {
        return configuredUrl.orElse(new Secret("redis://127.0.0.1:" + DEFAULT_PORT));
    }

    /** The host and port, which are safe to print. */
    public String address() {
        URI uri = URI.create(url().reveal());
        return uri.getHost() + ":" + uri.getPort();
    }

    private static String prefix(String text) {
        if (!text.matches("[\\w.-]{1,32}")) {
            throw Values.expected("up to 32 letters, digits, dots, hyphens or underscores", text);
        }
        return text;
    }
}
