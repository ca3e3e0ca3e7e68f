package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.DTD;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.input.settings.RequestForm;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.MissingResourceException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Reads RSS or Atom as an array of items, so that it is mapped like any JSON. An item has the plain text of each of its
 * elements, under the element's name with its prefix. Its {@code link} and {@code thumbnail} are found wherever the
 * dialect keeps them.
 */
final class FeedReader {
    private static final String ATOM = "http://www.w3.org/2005/Atom";
    private static final Set<String> ROOTS = Set.of("rss", "feed", "RDF");
    private static final Set<String> ITEMS = Set.of("item", "entry");
    private static final Set<String> ALWAYS_HTML = Set.of("description", "content:encoded");
    private static final Pattern DECLARED_ENCODING =
            Pattern.compile("\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"']([\\w.:-]+)");
    private static final int DECLARATION_BYTES = 200;
    private static final int MAX_ELEMENTS_OF_ITEM = 100;

    private final XMLStreamReader xml;
    private int depth;

    private FeedReader(XMLStreamReader xml) {
        this.xml = xml;
    }

    static JsonNode read(HttpReply reply) {
        // A factory is not safe to share between threads.
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        String text = decode(reply);
        try {
            return new FeedReader(factory.createXMLStreamReader(new StringReader(text))).items();
        } catch (XMLStreamException | MissingResourceException e) {
            // The JDK's parser throws the second for a fault in a DTD that it has no message for.
            throw new CallException("the reply is not valid XML");
        }
    }

    /** By RFC 7303, a byte order mark wins over the header, and that over the XML declaration. */
    private static String decode(HttpReply reply) {
        byte[] content = reply.content();
        String start = new String(content, 0, Math.min(content.length, DECLARATION_BYTES), ISO_8859_1);
        Matcher declared = DECLARED_ENCODING.matcher(start);
        Charset charset = Charsets.of(
                content,
                reply.charsetLabel()
                        .or(() -> declared.lookingAt() ? Optional.of(declared.group(1)) : Optional.empty()));
        // Many a PHP script puts an empty line before its declaration.
        return new String(content, charset).replaceFirst("^[\uFEFF\\s]+", "");
    }

    private ArrayNode items() throws XMLStreamException {
        ArrayNode items = JsonNodeFactory.instance.arrayNode();
        // The rest is read even once there are enough items, since a feed that breaks off is no answer.
        while (xml.hasNext()) {
            if (next() != START_ELEMENT) {
                continue;
            }
            if (depth == 1 && !ROOTS.contains(xml.getLocalName())) {
                throw new CallException("the reply is not an RSS or Atom feed");
            }
            if (depth <= 3 && ITEMS.contains(xml.getLocalName()) && items.size() < RequestForm.MAX_PAGE_SIZE) {
                readItem(items.addObject());
            }
        }
        return items;
    }

    private void readItem(ObjectNode item) throws XMLStreamException {
        for (int itemDepth = depth; depth >= itemDepth; ) {
            if (next() == START_ELEMENT && depth == itemDepth + 1 && item.size() < MAX_ELEMENTS_OF_ITEM) {
                readElement(item);
            }
        }
    }

    private void readElement(ObjectNode item) throws XMLStreamException {
        String prefix = ATOM.equals(xml.getNamespaceURI()) ? "" : Objects.requireNonNullElse(xml.getPrefix(), "");
        String name = prefix.isEmpty() ? xml.getLocalName() : prefix + ":" + xml.getLocalName();
        String type = attribute("type");
        if (name.equals("link") && !attribute("href").isEmpty()) {
            if (attribute("rel").isEmpty() || attribute("rel").equals("alternate")) {
                add(item, name, attribute("href"));
            }
        } else if (name.equals("media:thumbnail") || (name.equals("enclosure") && type.startsWith("image/"))) {
            add(item, "thumbnail", attribute("url"));
        } else if (!item.has(name)) {
            String text = text();
            add(item, name, ALWAYS_HTML.contains(name) || type.equals("html") ? Texts.ofHtml(text) : text);
        }
    }

    private static void add(ObjectNode item, String name, String value) {
        if (!value.isBlank() && !item.has(name)) {
            item.put(name, value.strip());
        }
    }

    /** All the text inside the current element. XHTML's paragraphs and lines are kept apart. */
    private String text() throws XMLStreamException {
        var text = new StringBuilder();
        for (int elementDepth = depth; depth >= elementDepth; ) {
            int event = next();
            if (event == CHARACTERS || event == CDATA) {
                text.append(xml.getText());
            } else if (event == END_ELEMENT && Texts.isBlock(xml.getLocalName())) {
                text.append(' ');
            }
        }
        return text.toString();
    }

    private String attribute(String name) {
        return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
    }

    private int next() throws XMLStreamException {
        int event = xml.next();
        if (event == DTD) {
            throw new CallException("the reply is a web page, or XML with a DTD");
        }
        if (event == START_ELEMENT && ++depth > JsonReader.MAX_DEPTH) {
            throw new CallException("the reply is nested too deep");
        }
        if (event == END_ELEMENT) {
            depth--;
        }
        return event;
    }
}
