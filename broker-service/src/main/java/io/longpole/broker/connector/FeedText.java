package io.longpole.broker.connector;

import java.util.Set;
import java.util.regex.Pattern;

/** Makes plain text of a feed's element, which is often HTML without saying so. */
final class FeedText {
    private static final Set<String> ALWAYS_HTML = Set.of("description", "content:encoded");
    private static final Set<String> TITLES = Set.of("title", "dc:title", "media:title", "itunes:title");
    private static final Set<String> SUMMARIES =
            Set.of("summary", "content", "media:description", "dc:description", "itunes:summary");

    private static final Pattern MARKUP =
            Pattern.compile("(?i)</(?:p|a|b|i|em|strong|span|div|li)>|<br ?/?>|<img [^<>]*+>");

    /** A lone tag is more likely the subject of a title than its formatting, so only a pair counts. */
    private static final Pattern EMPHASIS =
            Pattern.compile("(?i)<(b|i|u|em|strong|mark|sub|sup|span|cite)(?: [^<>]*+)?>([^<]++)</\\1>");

    private static final Pattern SPACES = Pattern.compile("[\\s\\u00a0]++");

    private FeedText() {}

    /** How the scanner must read a text that is meant for {@link #plain}. */
    static XmlScanner.TextStyle styleOf(String name, String type) {
        boolean isTitle = TITLES.contains(name);
        return new XmlScanner.TextStyle(
                isTitle, isHtml(name, type) || (type.isEmpty() && (isTitle || SUMMARIES.contains(name))));
    }

    /** The text has had XML's own escapes read. The type is the element's attribute, in lower case. */
    static String plain(String name, String type, String text) {
        boolean isUntyped = type.isEmpty();
        if (isHtml(name, type)
                || (isUntyped
                        && SUMMARIES.contains(name)
                        && MARKUP.matcher(text).find())) {
            return Texts.withoutControls(Texts.ofHtml(text));
        }
        if (TITLES.contains(name)) {
            String title = isUntyped ? unescaped(EMPHASIS.matcher(text).replaceAll("$2")) : text;
            return SPACES.matcher(title).replaceAll(" ");
        }
        return isUntyped && SUMMARIES.contains(name) ? unescaped(text) : text;
    }

    private static boolean isHtml(String name, String type) {
        return ALWAYS_HTML.contains(name) || type.equals("html") || type.equals("text/html");
    }

    private static String unescaped(String text) {
        return Texts.withoutControls(CharacterReferences.decode(text));
    }
}
