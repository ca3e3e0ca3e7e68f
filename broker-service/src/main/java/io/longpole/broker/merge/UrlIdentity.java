package io.longpole.broker.merge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What two links to one document have in common. It disregards the scheme, the host's case, {@code www.}, a default
 * port, a final slash, needless escapes and tracking parameters. It is for comparing only: shown, it would break links.
 */
final class UrlIdentity {
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
    private static final Pattern TRACKING = Pattern.compile("(utm_\\w+|gclid|fbclid|msclkid)=.*");
    private static final String DELIMITERS = "/?#&=+;%";

    private UrlIdentity() {}

    static String of(String url) {
        UrlParts parts = UrlParts.of(url);
        String host = parts.authority().toLowerCase(Locale.ROOT);
        host = withoutSuffix(host, parts.scheme().equalsIgnoreCase("https") ? ":443" : ":80");
        String query = parts.query().isEmpty()
                ? ""
                : Arrays.stream(parts.query().split("&", -1))
                        .filter(parameter -> !TRACKING.matcher(parameter).matches())
                        .collect(joining("&"));
        return unescape((host.startsWith("www.") ? host.substring("www.".length()) : host)
                + withoutSuffix(parts.path(), "/")
                + '?'
                + query
                + '#'
                + parts.fragment());
    }

    /** Works on bytes, one to a character, so that an escaped letter equals the letter itself. */
    private static String unescape(String url) {
        String bytes = new String(url.getBytes(UTF_8), ISO_8859_1);
        if (bytes.indexOf('%') < 0) {
            return bytes;
        }
        return ESCAPE.matcher(bytes).replaceAll(escape -> {
            char plain = (char) Integer.parseInt(escape.group(1), 16);
            return DELIMITERS.indexOf(plain) >= 0
                    ? escape.group().toUpperCase(Locale.ROOT)
                    : Matcher.quoteReplacement(String.valueOf(plain));
        });
    }

    private static String withoutSuffix(String text, String suffix) {
        return text.endsWith(suffix) ? text.substring(0, text.length() - suffix.length()) : text;
    }
}
