package io.longpole.engine.request;

import io.longpole.engine.store.EntryHeader;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The directives of RFC 9111 that Longpole acts on, from a client or from a resource. Others are ignored.
 *
 * @param mustRevalidate also with {@code s-maxage}, which forbids a shared cache to serve the answer stale
 * @param maxAge {@code s-maxage} or else {@code max-age}; one that is no number counts as zero, as the RFC advises
 */
public record CacheControl(
        boolean noCache,
        boolean noStore,
        boolean onlyIfCached,
        boolean isPrivate,
        boolean mustRevalidate,
        Optional<Duration> maxAge) {
    public static final CacheControl NONE = new CacheControl(false, false, false, false, false, Optional.empty());

    private static final Pattern DIRECTIVE = Pattern.compile("([\\w-]++)(?:\\h*+=\\h*+(?:\"([^\"]*+)\"|([^,\\s]*+)))?");
    private static final Pattern SECONDS = Pattern.compile("\\d++");
    private static final int MAX_DIGITS = 10;

    /** Reads a header's value, or several joined by commas. */
    public static CacheControl parse(String header) {
        if (header.isEmpty()) {
            return NONE;
        }
        var directives = new HashMap<String, String>();
        for (Matcher found = DIRECTIVE.matcher(header); found.find(); ) {
            String value = found.group(2) == null ? found.group(3) : found.group(2);
            directives.putIfAbsent(found.group(1).toLowerCase(Locale.ROOT), Objects.requireNonNullElse(value, ""));
        }
        return new CacheControl(
                directives.containsKey("no-cache"),
                directives.containsKey("no-store"),
                directives.containsKey("only-if-cached"),
                directives.containsKey("private"),
                directives.containsKey("must-revalidate")
                        || directives.containsKey("proxy-revalidate")
                        || directives.containsKey("s-maxage"),
                Optional.ofNullable(directives.getOrDefault("s-maxage", directives.get("max-age")))
                        .map(CacheControl::seconds));
    }

    /** Whether an entry is young enough for the client that sent these directives. */
    public boolean accepts(EntryHeader entry, long nowMillis) {
        return maxAge.isEmpty()
                || nowMillis - entry.storedAtMillis() <= maxAge.get().toMillis();
    }

    private static Duration seconds(String text) {
        if (!SECONDS.matcher(text).matches()) {
            return Duration.ZERO;
        }
        return Duration.ofSeconds(text.length() > MAX_DIGITS ? Integer.MAX_VALUE : Long.parseLong(text));
    }
}
