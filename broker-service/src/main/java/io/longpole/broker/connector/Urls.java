package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Escapes and resolves the URLs that we call and those that we pass on. */
final class Urls {
    private static final Pattern WEB_LINK = Pattern.compile("(?is)(https?://[^/?#]+)([^?#]*)(\\?[^#]*)?(?:#(.*))?");
    /** Most links, which need neither escaping nor parsing. */
    private static final Pattern PLAIN_LINK = Pattern.compile("https?://[-\\w.]++(?:[/?][-\\w./?=&+~,:;@]*+)?");

    private static final String ILLEGAL = "[\\p{Cc}\\p{Z}\"<>\\\\^`{|}#]|%(?!\\p{XDigit}{2})";
    private static final Pattern ILLEGAL_IN_QUERY = Pattern.compile(ILLEGAL);
    private static final Pattern ILLEGAL_IN_PATH = Pattern.compile(ILLEGAL + "|[\\[\\]]");

    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][-+.A-Za-z0-9]*+:");
    private static final Pattern REFERENCE = Pattern.compile("(?s)([^?#]*+)(.*)");
    private static final Pattern LINE_BREAK = Pattern.compile("[\\t\\n]");

    /** A part of a path that may be a key: long, with a digit, and no file name. */
    private static final Pattern TOKEN = Pattern.compile("(?<=/)(?=[^/]*\\d)[^/.]{16,}+(?=/|$)");

    private Urls() {}

    /** The URL without its user part and query, which may hold a secret. */
    static String baseOf(URI url) {
        String authority = Objects.requireNonNullElse(url.getRawAuthority(), "");
        return url.getScheme()
                + "://"
                + authority.substring(authority.lastIndexOf('@') + 1)
                + Objects.requireNonNullElse(url.getRawPath(), "");
    }

    /**
     * Makes a link absolute, by RFC 3986 rather than by the older rules of {@link URI#resolve}. Empty if it is relative
     * and too long, or the base is no web link.
     */
    static String resolve(String base, String link) {
        String reference = LINE_BREAK.matcher(link.strip()).replaceAll("");
        if (SCHEME.matcher(reference).lookingAt()) {
            return reference;
        }
        Matcher from = WEB_LINK.matcher(base);
        Matcher to = REFERENCE.matcher(reference);
        if (base.length() + reference.length() > ResultMapper.MAX_URL_LENGTH || !from.matches() || !to.matches()) {
            return "";
        }
        String path = to.group(1);
        if (path.startsWith("//") || path.startsWith("www.")) {
            // The second is a host that lost its scheme far more often than it is a folder.
            return base.substring(0, base.indexOf(':')) + (path.startsWith("//") ? ":" : "://") + reference;
        }
        if (path.isEmpty()) {
            String query = reference.startsWith("?") ? "" : Objects.requireNonNullElse(from.group(3), "");
            return from.group(1) + from.group(2) + query + reference;
        }
        String folder = from.group(2).substring(0, from.group(2).lastIndexOf('/') + 1);
        String merged = path.startsWith("/") ? path : (folder.isEmpty() ? "/" : folder) + path;
        return from.group(1) + withoutDotSegments(merged) + to.group(2);
    }

    /** The same against the URL that we called. Empty if the link would gain what may be a key in that URL's path. */
    static String resolveWithoutSecrets(String called, String link) {
        String resolved = resolve(called, link);
        boolean gainsToken = TOKEN.matcher(called.substring(called.indexOf("//") + 2))
                .results()
                .anyMatch(token -> resolved.contains(token.group()) && !link.contains(token.group()));
        return gainsToken ? "" : resolved;
    }

    private static String withoutDotSegments(String path) {
        var kept = new StringBuilder();
        String[] segments = path.substring(1).split("/", -1);
        for (int i = 0; i < segments.length; i++) {
            if (segments[i].equals("..")) {
                kept.setLength(Math.max(0, kept.lastIndexOf("/")));
            }
            if (!segments[i].equals(".") && !segments[i].equals("..")) {
                kept.append('/').append(segments[i]);
            } else if (i == segments.length - 1) {
                kept.append('/');
            }
        }
        return kept.toString();
    }

    /** Makes any text one path segment or one parameter value. */
    static String encodeComponent(String text) {
        return text.equals(".") || text.equals("..")
                ? text.replace(".", "%2E")
                : URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** The URL if it is http or https, changed only by escaping what a strict parser would reject. */
    static Optional<String> webLink(String url) {
        if (PLAIN_LINK.matcher(url).matches()) {
            return Optional.of(url);
        }
        Matcher parts = WEB_LINK.matcher(url.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        String link = parts.group(1)
                + escape(parts.group(2), ILLEGAL_IN_PATH)
                + escape(parts.group(3), ILLEGAL_IN_QUERY)
                + (parts.group(4) == null ? "" : "#" + escape(parts.group(4), ILLEGAL_IN_QUERY));
        try {
            return Optional.of(new URI(link).toString());
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    private static String escape(@Nullable String part, Pattern illegal) {
        return illegal.matcher(Objects.requireNonNullElse(part, ""))
                .replaceAll(found -> encodeComponent(found.group()));
    }
}
