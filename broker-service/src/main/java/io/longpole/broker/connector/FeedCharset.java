package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chooses between the two labels that a feed has, its header's and its declaration's, either of which may be wrong. */
final class FeedCharset {
    private static final Pattern DECLARATION = Pattern.compile("<\\?xml[^<>]*?encoding\\s*=\\s*[\"']([\\w.:-]+)");

    /** Labels that cannot be true of a feed in one byte to a letter, or that add nothing to a look at its bytes. */
    private static final Pattern UNICODE = Pattern.compile("(?i)utf.*|ucs.*|unicode.*");

    /** What servers send when nobody has told them the charset. */
    private static final Pattern SERVER_DEFAULT = Pattern.compile("(?i)iso-8859-1|us-ascii");

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private FeedCharset() {}

    static String decode(byte[] content, Optional<String> header) {
        String start = new String(content, 0, Math.min(content.length, XmlScanner.MAX_PREAMBLE_LENGTH), ISO_8859_1);
        if (start.startsWith("<\0") || start.startsWith("\0<")) {
            return new String(content, start.startsWith("<") ? UTF_16LE : UTF_16BE);
        }
        Matcher declaration = DECLARATION.matcher(start).region(XmlScanner.startOf(start), start.length());
        Optional<String> declared = declaration.lookingAt() ? Optional.of(declaration.group(1)) : Optional.empty();
        Optional<String> sent = header.filter(FeedCharset::isLegacy);
        Optional<String> label = sent.filter(SERVER_DEFAULT.asMatchPredicate().negate())
                .or(() -> declared.filter(FeedCharset::isLegacy))
                .or(() -> sent);
        Charset charset = Charsets.of(content, label.or(() -> Optional.of(UTF_8.name())));
        String text = new String(content, charset);
        return charset.equals(UTF_8) && isMostlyUnreadable(text) ? new String(content, WINDOWS_1252) : text;
    }

    private static boolean isLegacy(String label) {
        return !UNICODE.matcher(label).matches()
                && Character.isLetterOrDigit(label.charAt(0))
                && Charset.isSupported(label);
    }

    /** Tells a feed that is not UTF-8 at all from one in which a summary was cut within a character. */
    private static boolean isMostlyUnreadable(String text) {
        return text.indexOf('\uFFFD') >= 0
                && text.chars()
                                .map(next -> next == '\uFFFD' ? 1 : next < 0x80 ? 0 : -1)
                                .sum()
                        > 0;
    }
}
