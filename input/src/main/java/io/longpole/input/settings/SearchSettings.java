package io.longpole.input.settings;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a broker treats its clients.
 *
 * @param corsOrigins spelt as browsers send them, or {@link #ANY_ORIGIN}
 * @param apiKeys those that belong to no client, and have no limits
 * @param maxRequests how many searches one broker has under way before it refuses more
 * @param warmUp the longest that a JVM practises on searches of its own before it is ready
 * @param bangs whether {@code !name} in a query chooses resources
 * @param languagePrefix whether {@code :fr} in a query chooses the language
 */
public record SearchSettings(
        MergeRule merge,
        List<String> corsOrigins,
        List<Secret> apiKeys,
        int maxRequests,
        Duration warmUp,
        boolean bangs,
        boolean languagePrefix,
        Optional<RouteSettings> defaultRoute,
        List<ClientSettings> clients) {
    public static final String ANY_ORIGIN = "*";

    private static final Pattern ORIGIN =
            Pattern.compile("[a-z][a-z0-9+.-]*://([a-z0-9._-]+|\\[[0-9a-f:]+])(:\\d{1,5})?");
    private static final Pattern DEFAULT_PORT = Pattern.compile("^(http://.*):80$|^(https://.*):443$");
    /** These need no escaping in a path, a header or a URL's password. */
    private static final Pattern KEY = Pattern.compile("[\\w.~-]{16,256}");

    /** How a result's positions at several resources make its score. */
    public enum MergeRule {
        SEARXNG,
        /** Reciprocal rank fusion. */
        RRF,
        /** The same, weighted by how much of the query a result's title and content have. */
        TEXT
    }

    /** Those of {@code api-keys}, and then the clients'. If there are none, anyone may search. */
    public List<Secret> allKeys() {
        return Stream.concat(apiKeys.stream(), clients.stream().map(ClientSettings::key))
                .toList();
    }

    static SearchSettings read(Section search, List<ResourceSettings> resources, List<RouteSettings> routes) {
        search.allow(
                "merge",
                "cors-origins",
                "api-keys",
                "max-requests",
                "warm-up",
                "bangs",
                "language-prefix",
                "default-route",
                "clients");
        List<Secret> keys = search.list("api-keys", SearchSettings::key);
        // An empty variable must not open a broker that was meant to be closed.
        if (keys.isEmpty() && search.keys().contains("api-keys")) {
            throw search.fault("api-keys", "is empty; leave it out to let anyone search");
        }
        return new SearchSettings(
                search.optional("merge", Values.oneOf(MergeRule.class)).orElse(MergeRule.SEARXNG),
                search.list("cors-origins", SearchSettings::origin),
                keys,
                search.optional("max-requests", Values.wholeNumber(1, 1_000_000))
                        .orElse(4_096),
                search.optional("warm-up", Values.duration("0s", "1m")).orElse(Duration.ofSeconds(4)),
                search.optional("bangs", Values::flag).orElse(true),
                search.optional("language-prefix", Values::flag).orElse(true),
                search.optional("default-route", RouteSettings.among(routes)),
                ClientSettings.readAll(search, keys, resources, routes));
    }

    private static String origin(String text) {
        String origin = text.strip().toLowerCase(Locale.ROOT).replaceFirst("/$", "");
        if (!origin.equals(ANY_ORIGIN) && !ORIGIN.matcher(origin).matches()) {
            throw Values.expected("'*' or an origin with no path, such as https://app.example", text);
        }
        return DEFAULT_PORT.matcher(origin).replaceFirst("$1$2");
    }

    static Secret key(String text) {
        if (!KEY.matcher(text.strip()).matches()) {
            throw new IllegalArgumentException(
                    "a key has 16 to 256 letters, digits or any of . _ ~ -, as from 'openssl rand -hex 16'");
        }
        return new Secret(text.strip());
    }
}
