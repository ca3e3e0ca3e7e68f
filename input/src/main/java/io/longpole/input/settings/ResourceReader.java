package io.longpole.input.settings;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads the settings that resources of every type have. */
final class ResourceReader {
    private static final List<String> KEYS = Section.join(
            List.of("wait", "timeout", "fee", "weight", "categories", "store", "forward-headers"),
            Section.join(Freshness.KEYS, CallLimits.KEYS));
    private static final Function<String, Duration> TIME_LIMIT = Values.duration("1ms", "10m");
    private static final Duration DEFAULT_WAIT = Duration.ofSeconds(3);
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration SHORTEST_REFRESHED_TTL = Duration.ofMinutes(1);
    private static final int MAX_LISTED = 16;

    /** These describe the client's own connection and body, not who is asking. */
    private static final Pattern NOT_FORWARDED = Pattern.compile(
            "host|connection|keep-alive|upgrade|te|trailer|transfer-encoding|expect|range|accept|accept-encoding|(content|proxy|if)-.*");

    private final ApiReader apis;
    private final Freshness defaults;

    ResourceReader(ApiReader apis, Freshness defaults) {
        this.apis = apis;
        this.defaults = defaults;
    }

    ResourceSettings read(String name, Section resource) {
        ApiReader.Backend backend = apis.read(name, resource, KEYS);
        Optional<Duration> wait = resource.optional("wait", TIME_LIMIT);
        Duration usualWait = backend.defaults().optional("wait", TIME_LIMIT).orElse(DEFAULT_WAIT);
        Duration timeout = resource.optional("timeout", TIME_LIMIT)
                .orElse(Collections.max(List.of(DEFAULT_TIMEOUT, wait.orElse(Duration.ZERO))));
        if (wait.isPresent() && wait.get().compareTo(timeout) > 0) {
            throw resource.fault("wait", "cannot be longer than the resource's timeout");
        }
        Freshness freshness = Freshness.read(resource, defaults);
        double fee = resource.optional("fee", Values.number(0, 1_000_000)).orElse(0.0);
        List<String> categories = names(resource, "categories", ResourceReader::category);
        List<String> forwarded = names(resource, "forward-headers", ResourceReader::headerName);
        CallLimits limits = CallLimits.read(
                resource.over(backend.defaults()),
                fee == 0 && forwarded.isEmpty() && freshness.ttl().compareTo(SHORTEST_REFRESHED_TTL) >= 0);
        if (!forwarded.isEmpty() && limits.refreshBudget().isPresent()) {
            throw resource.fault("refresh-ahead", "cannot be on with forward-headers: it would call in a user's name");
        }
        if (limits.budget().isPresent() && fee == 0) {
            throw resource.fault("budget", "has nothing to count: the resource has no fee");
        }
        return new ResourceSettings(
                name,
                backend.api(),
                backend.unrefined(),
                backend.switches(),
                wait.orElse(Collections.min(List.of(usualWait, timeout))),
                timeout,
                freshness,
                limits,
                fee,
                resource.optional("weight", Values.number(0, 1_000)).orElse(1.0),
                categories.isEmpty() ? List.of("general") : categories,
                resource.optional("store", Values::flag)
                        .or(() -> backend.defaults().optional("store", Values::flag))
                        .orElse(true),
                forwarded,
                backend.mock());
    }

    private static List<String> names(Section resource, String key, Function<String, String> parser) {
        List<String> names = resource.list(key, text -> parser.apply(text.toLowerCase(Locale.ROOT)));
        if (names.size() > MAX_LISTED) {
            throw resource.fault(key, "takes at most " + MAX_LISTED + " names");
        }
        return names.stream().distinct().toList();
    }

    /** SearXNG's own categories include "social media". */
    private static String category(String name) {
        if (!name.matches("[a-z0-9]([\\w. -]{0,62}[a-z0-9])?")) {
            throw Values.expected("a name of up to 64 letters, digits, spaces, dots, hyphens or underscores", name);
        }
        return name;
    }

    private static String headerName(String name) {
        if (!name.matches("[\\w-]{1,64}")) {
            // What is here in place of a name may be a whole header, with its secret.
            throw new IllegalArgumentException("expected only the names of headers, such as Authorization");
        }
        if (NOT_FORWARDED.matcher(name).matches()) {
            throw new IllegalArgumentException(name + " belongs to the client's own request, and cannot be forwarded");
        }
        return name;
    }
}
