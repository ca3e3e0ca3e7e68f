package io.longpole.broker.connector;

import java.util.HashMap;
import java.util.Map;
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
    private static final String CDATA = "<![CDATA[";
    private static final int MAX_ATTRIBUTES = 100;

    /** How far in the declaration may be. Scripts print their warnings before it. */
    static final int MAX_PREAMBLE_LENGTH = 4_000;

    /** The rest of a longer text or attribute is skipped. */
    static final int MAX_TEXT_LENGTH = 32_000;

    private final String xml;
    private final Matcher tag;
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

    XmlScanner(String xml) {
        this.xml = xml;
        this.tag = TAG.matcher(xml);
    }

    /** Reads up to the root's start tag. A document type is skipped, and nothing that it names or declares is read. */
    Element root() {
        position = Math.max(
                0, xml.substring(0, Math.min(xml.length(), MAX_PREAMBLE_LENGTH)).indexOf("<?xml "));
        boolean hasDoctype = false;
        while (position < xml.length()) {
            char next = xml.charAt(position);
            if (next <= ' ' || next == '\uFEFF') {
                position++;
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
        nextTag(null);
        if (!isEndTag()) {
            return element();
        }
        if (!isNamed(parent.name())) {
            throw invalid();
        }
        return null;
    }

    /** All the text inside the element. Paragraphs and lines of HTML are kept apart, and its scripts are left out. */
    String text(Element element) {
        var text = new StringBuilder();
        readToEnd(element, text);
        return Texts.withoutControls(text);
    }

    void skip(Element element) {
        readToEnd(element, null);
    }

    private void readToEnd(Element element, @Nullable StringBuilder text) {
        boolean isScript = false;
        for (int open = element.isEmpty() ? 0 : 1; open > 0; ) {
            nextTag(isScript ? null : text);
            if (!isEmptyTag() && isNamed(element.name())) {
                open += isEndTag() ? -1 : 1;
            } else if (!isEmptyTag() && (isNamed("script") || isNamed("style"))) {
                isScript = !isEndTag();
            }
            if (text != null && open > 0 && mayTakeSpace(text) && isBlockTag()) {
                text.append(' ');
            }
        }
    }

    private static boolean mayTakeSpace(StringBuilder text) {
        return !text.isEmpty() && text.length() < MAX_TEXT_LENGTH && text.charAt(text.length() - 1) != ' ';
    }

    /** Moves past the next tag, and adds what comes before it to the text. */
    private void nextTag(@Nullable StringBuilder text) {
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
                addEscaped(position, position + 1, text);
                position++;
            }
        }
    }

    private boolean skipCommentOrInstruction() {
        String end = xml.startsWith("<!--", position) ? "-->" : xml.startsWith("<?", position) ? ">" : "";
        if (!end.isEmpty()) {
            position = find(end, position) + end.length();
        }
        return !end.isEmpty();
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
