package io.longpole.input.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A resource's {@code url} with its {@code path}.
 *
 * @param base the URL before that path, without credentials
 * @param params the names in its query string
 * @param filters the parameters that hold a filter's placeholder, decoded; they are taken out of the URL, to be filled as
 *     {@code params} are
 */
record Address(Template url, String base, Set<String> params, Map<String, List<String>> filters) {
    private static final Pattern OPENSEARCH_PLACEHOLDER = Pattern.compile("\\{([\\w:]+)(\\?)?}");
    private static final Pattern WIKI_PAGE = Pattern.compile("/(index\\.php|Main_Page|Special:\\w+)(/|$)");
    private static final Map<String, Placeholder> OPENSEARCH_NAMES = Map.of(
            "searchTerms", Placeholder.QUERY,
            "startPage", Placeholder.PAGE,
            "startIndex", Placeholder.POSITION,
            "count", Placeholder.SIZE,
            "language", Placeholder.LANGUAGE);

    static Address read(Section resource) {
        String path = resource.optional("path", Address::path).orElse("");
        return resource.required("url", text -> of(withOurPlaceholders(text), path));
    }

    private static Address of(String written, String path) {
        checkTemplate(written);
        String[] parts = written.split("\\?", 2);
        String query = parts.length > 1 ? parts[1] : "";
        String base = parts[0].replaceFirst("/+$", "");
        if (path.equals("/api.php") && WIKI_PAGE.matcher(base).find()) {
            throw new IllegalArgumentException(
                    "is a page of the wiki; write the address of its api.php, as in https://wiki.example/w/api.php");
        }
        // Given http://search, the path /search is not there yet.
        if (base.replaceFirst("[^/]*//[^/]*", "").endsWith(path)) {
            base = base.substring(0, base.length() - path.length());
        }
        if (holdsFilter(parts[0])) {
            throw new IllegalArgumentException(
                    "may hold a filter's placeholder only after the ?, since a search may lack it");
        }
        var filters = new LinkedHashMap<String, List<String>>();
        var rest = new StringJoiner("&");
        for (String pair : query.split("&", -1)) {
            if (holdsFilter(pair) && pair.contains("=")) {
                String[] sides = pair.split("=", 2);
                filters.computeIfAbsent(URLDecoder.decode(sides[0], UTF_8), first -> new ArrayList<>())
                        .add(URLDecoder.decode(sides[1].replaceAll("(?i)%7[bd]", "$0$0"), UTF_8));
            } else if (holdsFilter(pair)) {
                throw new IllegalArgumentException("may hold a filter's placeholder only in a parameter's value");
            } else {
                rest.add(pair);
            }
        }
        String url = path.isEmpty() && filters.isEmpty()
                ? written
                : (path.isEmpty() ? parts[0] : base + path) + (rest.length() == 0 ? "" : "?" + rest);
        return new Address(
                new Template(url),
                base.replaceFirst("//[^/]*@", "//"),
                Stream.of(query.split("&", -1))
                        .map(pair -> pair.split("=", 2)[0])
                        .collect(Collectors.toSet()),
                filters);
    }

    private static boolean holdsFilter(String text) {
        return Clauses.holdsFilter(new Template(text));
    }

    /** Lets a template from an OpenSearch description be pasted in. What it marks as optional may stay empty. */
    private static String withOurPlaceholders(String url) {
        return OPENSEARCH_PLACEHOLDER.matcher(url).replaceAll(found -> {
            Placeholder ours = OPENSEARCH_NAMES.get(found.group(1));
            if (ours != null) {
                return "{" + ours.key() + "}";
            }
            return found.group(2) == null ? found.group() : "";
        });
    }

    private static String path(String text) {
        if (!text.matches("/[\\w./~:@,+-]*+")) {
            throw new IllegalArgumentException("expected a plain path, such as /select");
        }
        return text;
    }

    private static void checkTemplate(String text) {
        var template = new Template(text);
        if (!template.placeholders().stream().allMatch(Placeholder::exists)) {
            throw new IllegalArgumentException(UrlAdvice.forUnknownPlaceholder(text));
        }
        if (text.matches("[^/]*//[^/?]*\\{.*")) {
            throw new IllegalArgumentException(
                    "may hold placeholders only after the host and port, and a / or ?, as in http://host:8080/?q={query}");
        }
        if (!isHttpUrl(template.fill((placeholder, before) -> "x"))) {
            throw new IllegalArgumentException(UrlAdvice.forInvalid(text));
        }
    }

    static void checkHttpUrl(String text) {
        if (!isHttpUrl(text)) {
            throw new IllegalArgumentException(UrlAdvice.forInvalid(text));
        }
    }

    private static boolean isHttpUrl(String text) {
        try {
            var url = new URI(text);
            return text.matches("(?i)https?://([^/?#]*@)?([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?([/?].*)?")
                    && url.getPort() <= 65_535
                    && url.getRawFragment() == null;
        } catch (URISyntaxException e) {
            return false;
        }
    }

    /** Leaves out the base, whose path may hold a secret. */
    @Override
    public String toString() {
        return url.toString();
    }
}
