package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.parser.Tag;

/** Makes a resource's text fit to pass on. */
public final class Texts {
    /** Enough for any field's worth of text, and little enough to parse quickly. */
    private static final int MAX_HTML_LENGTH = Selection.MAX_LONG_TEXT_LENGTH;

    private static final Pattern BLOCK = Pattern.compile("(?i)p|div|br|li|t[dh]|h[1-6]|blockquote|pre");

    /** Publishers write abstracts in JATS, whose blocks a browser would run together. */
    private static final Pattern JATS_BLOCK = Pattern.compile("<(/?)jats:(?:p|title|sec)\\b");

    private static final Pattern SPACE = Pattern.compile("\\s++");
    private static final Pattern VOID = Pattern.compile("br|hr|img|input");
    private static final Pattern ATTRIBUTES = Pattern.compile("\\s*+(?:\\z|[\\w:-]++\\s*+=)");

    private Texts() {}

    /** What a browser would show of the markup. */
    static String ofHtml(String html) {
        return html.indexOf('<') < 0 && html.indexOf('&') < 0
                ? html
                : Jsoup.parseBodyFragment(JATS_BLOCK
                                .matcher(html.substring(0, Math.min(html.length(), MAX_HTML_LENGTH)))
                                .replaceAll("<$1p"))
                        .text();
    }

    static String onOneLine(String text) {
        return SPACE.matcher(text).replaceAll(" ");
    }

    static boolean isBlock(String tag) {
        return BLOCK.matcher(tag).matches();
    }

    /** Tells HTML that was left unclosed from the likes of {@code List<String>} and {@code a<b and c>d}. */
    static boolean isHtmlTag(String name, String attributes) {
        return VOID.matcher(name).matches()
                || (Tag.isKnownTag(name) && ATTRIBUTES.matcher(attributes).lookingAt());
    }

    /** Drops control characters other than tabs and line ends. One that parts words leaves a space. */
    static String withoutControls(CharSequence text) {
        var kept = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (!Character.isISOControl(next) || next == '\t' || next == '\n') {
                kept.append(next);
            } else if (Character.isWhitespace(next) && (i + 1 == text.length() || text.charAt(i + 1) != '\n')) {
                kept.append(' ');
            }
        }
        return kept.toString();
    }

    /** The text, or its start and an ellipsis. */
    public static String cut(String text, int maxLength) {
        if (text.length() <= maxLength) {
            return text;
        }
        int end = maxLength - (Character.isHighSurrogate(text.charAt(maxLength - 2)) ? 2 : 1);
        return text.substring(0, end) + "…";
    }

    /** Replaces half a surrogate pair, left where a resource cut a snippet, which clients reject. */
    static String wellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                return new String(text.getBytes(UTF_8), UTF_8);
            }
        }
        return text;
    }
}
