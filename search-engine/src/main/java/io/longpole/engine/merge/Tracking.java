package io.longpole.engine.merge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toUnmodifiableMap;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** The parts of a link that say how its reader came to it: listed parameters, and a browser's text fragment. */
final class Tracking {
    private static final String TEXT_FRAGMENT = ":~:";
    private static final String UNLESS = " unless ";

    /** Each name, with a word of the paths on which it does choose a document, or else with an empty text. */
    private static final Map<String, String> PARAMETERS = load();

    private Tracking() {}

    /** The link itself if it has no such part. */
    static String removeFrom(String url) {
        UrlParts.Cuts cuts = UrlParts.Cuts.in(url);
        int textFragment = url.indexOf(TEXT_FRAGMENT, cuts.fragment());
        boolean isTracked = textFragment >= 0;
        var query = new StringJoiner("&");
        // The path is searched once for each word, however many parameters ask.
        var found = new HashMap<String, Boolean>();
        Predicate<String> isInPath = word -> found.computeIfAbsent(
                word, first -> url.substring(cuts.path(), cuts.query()).contains(word));
        for (int start = cuts.query() + 1; start <= cuts.fragment(); ) {
            int next = url.indexOf('&', start);
            int end = next < 0 ? cuts.fragment() : Math.min(next, cuts.fragment());
            String parameter = url.substring(start, end);
            if (isListed(parameter, isInPath)) {
                isTracked = true;
            } else {
                query.add(parameter);
            }
            start = end + 1;
        }
        return isTracked
                ? url.substring(0, cuts.query())
                        + (query.length() == 0 ? "" : "?" + query)
                        + url.substring(cuts.fragment(), textFragment < 0 ? url.length() : textFragment)
                : url;
    }

    private static boolean isListed(String parameter, Predicate<String> isInPath) {
        int equals = parameter.indexOf('=');
        String name = (equals < 0 ? parameter : parameter.substring(0, equals)).toLowerCase(Locale.ROOT);
        String exception = name.startsWith("utm_") ? "" : PARAMETERS.get(name);
        return exception != null && (exception.isEmpty() || !isInPath.test(exception));
    }

    private static Map<String, String> load() {
        try (InputStream list = Objects.requireNonNull(Tracking.class.getResourceAsStream("tracking-parameters.txt"))) {
            return new String(list.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> line.strip().split(UNLESS, 2))
                    .collect(toUnmodifiableMap(
                            rule -> rule[0].toLowerCase(Locale.ROOT), rule -> rule.length > 1 ? rule[1] : ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
