package io.longpole.broker.front.searxng;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.broker.http.Body;
import java.io.StringWriter;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes a document that is well-formed whatever its text. */
final class Xml {
    /** XML 1.0 cannot hold these even as references, and the JDK's writer lets them through. */
    private static final Pattern ILLEGAL =
            Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

    private final XMLStreamWriter writer;

    /** Writes the root element. Whatever it leaves open is closed. */
    interface Content {
        void writeTo(Xml xml) throws XMLStreamException;
    }

    private Xml(XMLStreamWriter writer) {
        this.writer = writer;
    }

    static Body document(String type, Content content) {
        var text = new StringWriter();
        try {
            XMLStreamWriter writer = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            writer.writeStartDocument(UTF_8.name(), "1.0");
            content.writeTo(new Xml(writer));
            writer.writeEndDocument();
            writer.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return Body.of(type + "; charset=utf-8", text.toString());
    }

    Xml open(String element) throws XMLStreamException {
        writer.writeStartElement(element);
        return this;
    }

    Xml attribute(String name, String value) throws XMLStreamException {
        writer.writeAttribute(name, legal(value));
        return this;
    }

    /** A whole element with nothing but text in it. */
    Xml leaf(String element, String text) throws XMLStreamException {
        writer.writeStartElement(element);
        writer.writeCharacters(legal(text));
        return close();
    }

    Xml close() throws XMLStreamException {
        writer.writeEndElement();
        return this;
    }

    private static String legal(String text) {
        return ILLEGAL.matcher(text).replaceAll("\uFFFD");
    }
}
