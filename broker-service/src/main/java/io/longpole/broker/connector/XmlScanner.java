package io.longpole.broker.connector;

import io.longpole.engine.upstream.CallException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Pulls elements out of XML that need not be well-formed, in one pass and without a tree.
 *
 * <p>The caller takes each element either as a parent, with {@link #nextChild}, or as text. A parent's tags must nest
 * properly, so a document that breaks off is always a failure. Text may hold anything up to its element's end tag.
 *
 * <p>A conforming parser stops at the first bare ampersand or control character. jsoup's goes on, but reads the {@code
 * &region=} of a link as {@code ®ion=}, and takes half a document for a whole one. So only its entities are used here.
 */
final class XmlScanner {
    /** No tag reaches past the next {@code <}, so a failed match is never scanned twice. */
    private static final Pattern TAG =
            Pattern.compile("<(/?)([\\p{L}_][^\\s<>/]{0,99}+)((?:=\\s*+\"[^\"<]*+\"|=\\s*+'[^'<]*+'|[^<>])*+)>");

    private static final Pattern ATTRIBUTE =
            Pattern.compile("([^\\s=]++)(?:\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)'|(\\S++)))?");
    private static final Pattern DOCTYPE = Pattern.compile(
            "(?i)<!DOCTYPE(?:\"[^\"]*+\"|'[^']*+'|[^\\[>])*+(\\[(?:<!--(?:(?!-->)[\\s\\S])*+|\"[^\"]*+\"|'[^']*+'|[^\\]])*+])?\\s*+>");
    private static final Pattern INSTRUCTION = Pattern.compile("<\\?[^<]*?\\?>");

    /** A script's warnings have tags too, so only these names are taken for a root. */
    private static final Pattern PREAMBLE_PART = Pattern.compile(
            "(?s)<!--.*?(?:-->|\\z)|(?<declaration><\\?xml\\s)|(?<root><(?:[\\w.-]++:)?(?:rss|feed|RDF|html|HTML)[\\s/>])");

    private static final String CDATA = "<![CDATA[";
    private static final int MAX_ATTRIBUTES = 100;

    /** Later start tags of a text count as unpaired. */
    private static final int MAX_PAIRS = 10_000;

    /** How far in the declaration may be. Scripts print their warnings before it. */
    static final int MAX_PREAMBLE_LENGTH = 4_000;

    /** The rest of a longer text or attribute is skipped. */
    static final int MAX_TEXT_LENGTH = 32_000;

    private final String xml;
    private final Matcher tag;
    private final Matcher instruction;
    private int position;
    private boolean declaresEntities;

    /** A start tag. Names have their prefixes. */
    record Element(String name, Map<String, String> attributes, boolean isEmpty) {
        String attribute(String key) {
            return attributes.getOrDefault(key, "");
        }

        String localName() {
            return name.substring(name.indexOf(':') + 1);
        }
    }

    /**
     * How a text keeps a {@code <} that starts no markup.
     *
     * @param isTitle a tag without a partner is then always text, and otherwise only if it does not look like HTML
     * @param isDecodedAgain the {@code <} is then escaped, so that it lasts through that
     */
    record TextStyle(boolean isTitle, boolean isDecodedAgain) {
        static final TextStyle PLAIN = new TextStyle(false, false);
    }

    XmlScanner(String xml) {
        this.xml = xml;
        this.tag = TAG.matcher(xml);
        this.instruction = INSTRUCTION.matcher(xml);
    }

    /** Where the declaration starts, or else 0. One in a comment or after the root's start tag is only quoted. */
    static int startOf(String xml) {
        Matcher part = PREAMBLE_PART.matcher(xml).region(0, Math.min(xml.length(), MAX_PREAMBLE_LENGTH));
        while (part.find() && part.group("root") == null) {
            if (part.group("declaration") != null) {
                return part.start();
            }
        }
        return 0;
    }

    /** Reads up to the root's start tag. A document type is skipped, and nothing that it names or declares is read. */
    Element root() {
        position = startOf(xml);
        boolean hasDoctype = false;
        while (position < xml.length()) {
            char next = xml.charAt(position);
            if (next <= ' ' || next == '\uFEFF') {
                position++;
            } else if (xml.startsWith("<?", position)) {
                // No text can stand here, so a declaration may lack its last question mark.
                position = find(">", position) + 1;
            } else if (!skipCommentOrInstruction()) {
                if (takeTag() && !isEndTag()) {
                    return element();
                }
                Matcher doctype = DOCTYPE.matcher(xml).region(position, xml.length());
                if (hasDoctype || !doctype.lookingAt()) {
                    break;
                }
                hasDoctype = true;
                declaresEntities = doctype.start(1) >= 0;
                position = doctype.end();
            }
        }
        throw invalid();
    }

    /** Null at the parent's end. The child before must have been read to its own end. */
    @Nullable
    Element nextChild(Element parent) {
        if (parent.isEmpty()) {
            return null;
        }
        skipToTag();
        if (!isEndTag()) {
            return element();
        }
        if (!isNamed(parent.name())) {
            throw invalid();
        }
        return null;
    }

    /** Like {@link #nextChild}, but passes over other children, whose tags need not nest properly. */
    @Nullable
    Element nextChild(Element parent, Predicate<Element> isWanted) {
        int depth = 0;
        for (int open = parent.isEmpty() ? 0 : 1; open > 0; ) {
            skipToTag();
            if (depth <= 0 && !isEndTag()) {
                Element child = element();
                if (isWanted.test(child)) {
                    return child;
                }
            }
            depth += nesting();
            open += isNamed(parent.name()) ? nesting() : 0;
        }
        return null;
    }

    /** Whether more than white space comes before the next {@code <}. */
    boolean isAtText() {
        return !xml.substring(position, find("<", position)).isBlank();
    }

    /** All the text inside the element. Paragraphs and lines of HTML are kept apart, and its scripts are left out. */
    String text(Element element, TextStyle style) {
        int start = position;
        Set<Integer> paired = pairedTagsIn(element);
        int end = position;
        position = start;
        var text = new StringBuilder();
        boolean isScript = false;
        while (position < end) {
            nextTag(isScript ? null : text, style);
            boolean isPaired = paired.contains(tag.start());
            if (isPaired && isScriptTag()) {
                isScript = !isEndTag();
            } else if (position < end && !isScript && text.length() < MAX_TEXT_LENGTH) {
                if (!isPaired && isText(style)) {
                    addLessThan(text, style.isDecodedAgain());
                    addEscaped(tag.start() + 1, tag.end(), text);
                } else if (mayTakeSpace(text) && isBlockTag()) {
                    text.append(' ');
                }
            }
        }
        return Texts.withoutControls(text);
    }

    void skip(Element element) {
        for (int open = element.isEmpty() ? 0 : 1; open > 0; ) {
            skipToTag();
            open += isNamed(element.name()) ? nesting() : 0;
        }
    }

    /** Reads to the element's end, and returns where those tags start that have their partner within it. */
    private Set<Integer> pairedTagsIn(Element element) {
        var paired = new HashSet<Integer>();
        var unclosed = new HashMap<String, Deque<Integer>>();
        int starts = 0;
        for (int open = element.isEmpty() ? 0 : 1; open > 0; ) {
            skipToTag();
            open += isNamed(element.name()) ? nesting() : 0;
            if (nesting() < 0) {
                Deque<Integer> earlier = unclosed.get(lowerCaseName());
                if (earlier != null && !earlier.isEmpty()) {
                    paired.add(earlier.pop());
                    paired.add(tag.start());
                }
            } else if (nesting() > 0 && starts++ < MAX_PAIRS) {
                Deque<Integer> earlier = unclosed.computeIfAbsent(lowerCaseName(), name -> new ArrayDeque<>());
                // Scripts do not nest.
                if (earlier.isEmpty() || !isScriptTag()) {
                    earlier.push(tag.start());
                }
            }
        }
        return paired;
    }

    /** For a tag without a partner. */
    private boolean isText(TextStyle style) {
        return !isEmptyTag() && (style.isTitle() || isScriptTag() || !Texts.isHtmlTag(lowerCaseName(), tag.group(3)));
    }

    private static void addLessThan(@Nullable StringBuilder text, boolean isEscaped) {
        String sign = isEscaped ? "&lt;" : "<";
        if (text != null && text.length() + sign.length() <= MAX_TEXT_LENGTH) {
            text.append(sign);
        }
    }

    private static boolean mayTakeSpace(StringBuilder text) {
        return !text.isEmpty() && text.length() < MAX_TEXT_LENGTH && text.charAt(text.length() - 1) != ' ';
    }

    private void skipToTag() {
        nextTag(null, TextStyle.PLAIN);
    }

    /** Moves past the next tag, and adds what comes before it to the text. */
    private void nextTag(@Nullable StringBuilder text, TextStyle style) {
        while (true) {
            int from = position;
            position = find("<", position);
            addEscaped(from, position, text);
            if (xml.startsWith(CDATA, position)) {
                int start = position + CDATA.length();
                int end = find("]]>", start);
                if (text != null) {
                    text.append(xml, start, endWithinLimit(start, end, text));
                }
                position = end + "]]>".length();
            } else if (!skipCommentOrInstruction()) {
                if (takeTag()) {
                    return;
                }
                // HTML's own declarations, such as <![endif]>, are left for its parser to drop.
                addLessThan(text, style.isDecodedAgain() && !xml.startsWith("<!", position));
                position++;
            }
        }
    }

    private boolean skipCommentOrInstruction() {
        if (xml.startsWith("<!--", position)) {
            position = find("-->", position) + "-->".length();
            return true;
        }
        boolean isInstruction = xml.startsWith("<?", position)
                && instruction.region(position, xml.length()).lookingAt();
        position = isInstruction ? instruction.end() : position;
        return isInstruction;
    }

    private boolean takeTag() {
        boolean isTag = tag.region(position, xml.length()).lookingAt();
        position = isTag ? tag.end() : position;
        return isTag;
    }

    private boolean isEndTag() {
        return tag.end(1) > tag.start(1);
    }

    private boolean isEmptyTag() {
        return xml.charAt(tag.end() - 2) == '/';
    }

    /** What the tag adds to the depth. */
    private int nesting() {
        return isEmptyTag() ? 0 : isEndTag() ? -1 : 1;
    }

    private String lowerCaseName() {
        return tag.group(2).toLowerCase(Locale.ROOT);
    }

    private boolean isScriptTag() {
        return isNamed("script") || isNamed("style");
    }

    private boolean isBlockTag() {
        String name = tag.group(2);
        return Texts.isBlock(name.substring(name.indexOf(':') + 1));
    }

    private boolean isNamed(String name) {
        return tag.end(2) - tag.start(2) == name.length()
                && xml.regionMatches(true, tag.start(2), name, 0, name.length());
    }

    private Element element() {
        var attributes = new HashMap<String, String>();
        Matcher attribute = ATTRIBUTE.matcher(xml).region(tag.start(3), tag.end(3) - (isEmptyTag() ? 1 : 0));
        for (int count = 0; count < MAX_ATTRIBUTES && attribute.find(); count++) {
            var value = new StringBuilder();
            for (int quoting = 2; quoting <= attribute.groupCount(); quoting++) {
                addEscaped(attribute.start(quoting), attribute.end(quoting), value);
            }
            attributes.putIfAbsent(
                    attribute.group(1), Texts.withoutControls(value).strip());
        }
        return new Element(tag.group(2), attributes, isEmptyTag());
    }

    private void addEscaped(int from, int to, @Nullable StringBuilder text) {
        if (text != null && from < to && text.length() < MAX_TEXT_LENGTH) {
            String escaped = xml.substring(from, endWithinLimit(from, to, text));
            if (declaresEntities && CharacterReferences.hasUnknown(escaped)) {
                throw new CallException("the reply uses an entity from its DTD, which is never read");
            }
            text.append(CharacterReferences.decode(escaped));
        }
    }

    private static int endWithinLimit(int from, int to, StringBuilder text) {
        return Math.min(to, from + Math.max(0, MAX_TEXT_LENGTH - text.length()));
    }

    private int find(String mark, int from) {
        int index = xml.indexOf(mark, from);
        if (index < 0) {
            throw invalid();
        }
        return index;
    }

    private static CallException invalid() {
        return new CallException("the reply is not valid XML");
    }
}
