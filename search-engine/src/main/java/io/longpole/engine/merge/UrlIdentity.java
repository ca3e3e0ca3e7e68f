package io.longpole.engine.merge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.engine.hash.Digests;
import io.longpole.input.settings.ResourceApi.Field;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * What two links to one document have in common. It disregards the scheme, the host's case, {@code www.}, a default
 * port, a final slash, needless escapes and the commonest tracking parameters. It is for comparing only: shown, it would break links.
 */
final class UrlIdentity {
    private static final String DELIMITERS = "/?#&=+;%";

    private UrlIdentity() {}

    /**
     * What a merge compares. The stored hash serves, unless the link has tracking that the hash does not disregard. Then
     * it is the hash that the link would have been stored with had it had none, so entries of any age are joined.
     */
    static long mergeKeyOf(PackedResult result) {
        // One page can have many pictures, each of which is a result.
        return result.details().text(Field.TEMPLATE).equals("images.html")
                ? 31 * linkKeyOf(result) + hashOf(result.details().text(Field.IMG_SRC))
                : linkKeyOf(result);
    }

    private static long linkKeyOf(PackedResult result) {
        if (!result.url().hasQueryOrFragment()) {
            return result.identity();
        }
        String url = result.url().toString();
        String plain = Tracking.removeFrom(url);
        return plain.length() == url.length() ? result.identity() : hashOf(plain);
    }

    /**
     * The first 64 bits of the identity's SHA-256, so that no page can be made to pass for another. Entries are stored
     * with it, so its rules must never change. A new rule belongs in {@link Tracking}.
     */
    static long hashOf(String url) {
        return ByteBuffer.wrap(Digests.sha256(of(url))).getLong();
    }

    static String of(String url) {
        UrlParts parts = UrlParts.of(url);
        String host = parts.authority().toLowerCase(Locale.ROOT);
        host = withoutSuffix(host, parts.scheme().equalsIgnoreCase("https") ? ":443" : ":80");
        String identity = (host.startsWith("www.") ? host.substring("www.".length()) : host)
                + withoutSuffix(parts.path(), "/")
                + '?'
                + withoutTracking(parts.query())
                + '#'
                + parts.fragment();
        return identity.indexOf('%') < 0 ? identity : unescape(identity);
    }

    private static String withoutTracking(String query) {
        if (!query.contains("utm_") && !query.contains("clid=") && !query.contains("clkid=")) {
            return query;
        }
        var kept = new StringJoiner("&");
        for (String parameter : query.split("&", -1)) {
            if (!isTracking(parameter)) {
                kept.add(parameter);
            }
        }
        return kept.toString();
    }

    private static boolean isTracking(String parameter) {
        return parameter.startsWith("utm_")
                || parameter.startsWith("gclid=")
                || parameter.startsWith("fbclid=")
                || parameter.startsWith("msclkid=");
    }

    /** An escaped delimiter is not the delimiter, so it stays escaped, in one spelling. */
    private static String unescape(String url) {
        byte[] bytes = url.getBytes(UTF_8);
        int length = 0;
        int next = 0;
        while (next < bytes.length) {
            int escaped = escapeAt(bytes, next);
            if (escaped < 0) {
                bytes[length++] = bytes[next];
            } else if (DELIMITERS.indexOf(escaped) < 0) {
                bytes[length++] = (byte) escaped;
            } else {
                bytes[length++] = '%';
                bytes[length++] = (byte) HexFormat.of().toHighHexDigit(escaped);
                bytes[length++] = (byte) HexFormat.of().toLowHexDigit(escaped);
            }
            next += escaped < 0 ? 1 : 3;
        }
        String plain = new String(bytes, 0, length, UTF_8);
        // The escapes of an older charset would all become the replacement character, and so look alike.
        return plain.indexOf('\uFFFD') < 0 ? plain : url;
    }

    /** The byte that is escaped at the index, or -1. */
    private static int escapeAt(byte[] bytes, int index) {
        boolean isEscape = bytes[index] == '%'
                && index + 2 < bytes.length
                && HexFormat.isHexDigit(bytes[index + 1])
                && HexFormat.isHexDigit(bytes[index + 2]);
        return isEscape ? HexFormat.fromHexDigit(bytes[index + 1]) * 16 + HexFormat.fromHexDigit(bytes[index + 2]) : -1;
    }

    private static String withoutSuffix(String text, String suffix) {
        return text.endsWith(suffix) ? text.substring(0, text.length() - suffix.length()) : text;
    }
}
