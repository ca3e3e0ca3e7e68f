package io.longpole.broker.connector;

import java.nio.charset.Charset;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Entities;

/**
 * Reads HTML's named and numeric character references. Unlike a browser it insists on the semicolon, so the {@code
 * &copy=1} of a link stays as it is.
 */
final class CharacterReferences {
    private static final Pattern REFERENCE =
            Pattern.compile("&(?:#(\\d{1,8}+)|#[xX](\\p{XDigit}{1,7}+)|([A-Za-z][-\\w.]{0,40}+));");
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private CharacterReferences() {}

    /** An unknown name stays as it was written. */
    static String decode(String text) {
        return text.indexOf('&') < 0
                ? text
                : REFERENCE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(meaningOf(found)));
    }

    static boolean hasUnknown(String text) {
        return REFERENCE
                .matcher(text)
                .results()
                .anyMatch(found -> found.group(3) != null && !Entities.isNamedEntity(found.group(3)));
    }

    private static String meaningOf(MatchResult reference) {
        String name = reference.group(3);
        if (name != null) {
            return Entities.isNamedEntity(name) ? Entities.getByName(name) : reference.group();
        }
        int code = reference.group(1) != null
                ? Integer.parseInt(reference.group(1))
                : Integer.parseInt(reference.group(2), 16);
        if (code >= 0x80 && code < 0xa0) {
            // Whoever writes &#146; means the apostrophe of Windows, not a control character.
            return new String(new byte[] {(byte) code}, WINDOWS_1252);
        }
        // Half a surrogate pair is let through, since some write an emoji as two references.
        return Character.isValidCodePoint(code) ? Character.toString(code) : "\uFFFD";
    }
}
