package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Result;
import io.longpole.input.Fuzzer;
import io.longpole.input.settings.ResourceApi;
import java.io.StringWriter;
import java.net.URI;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@AddLifecycleHook(Fuzzer.Seeded.class)
class FeedFuzzTest {
    private static final ResourceApi FEED =
            Samples.resource("type: rss, url: 'http://127.0.0.1/?q={query}'").api();

    static List<String> feeds() {
        return List.of("<?xml version='1.0' encoding='koi8-r'?>" + FeedReaderTest.RSS, """
                <!DOCTYPE feed [<!-- it's --><!ENTITY a "]>">]><feed xml:base="https://a.example/b/"><!-- </feed> -->
                <entry xml:base='../c/'><title>R&D &amp;rsquo;&#x1F600;</title><link href="./d?e&f"/><guid>/g</guid>
                <content type="xhtml"><p>One<br>two <![CDATA[</content></entry></feed>]]></p></content>
                <media:group><media:content medium=image url=//i.example/1 /></media:group>
                <updated>March 1, 2024 9:05 pm CET</updated></entry></feed>""");
    }

    @ParameterizedTest
    @MethodSource("feeds")
    void aDamagedFeedGivesCleanResultsOrAReason(String good) {
        new Fuzzer().fuzzBytes(good.getBytes(UTF_8), body -> {
            try {
                for (Result result : Samples.map(FEED, Samples.reply(body))) {
                    assertThat(URI.create(result.url()).getScheme()).matches("(?i)https?");
                    assertThat(result.title() + result.content()).doesNotContainPattern("[\\p{Cc}\\p{Cs}&&[^\\t\\n]]");
                    assertThat(result.published()).matches("|\\d{4}[-\\dT:.+Z]*");
                }
                return true;
            } catch (CallException e) {
                assertThat(e).hasMessageMatching("the reply .*|fields.url .*");
                return false;
            }
        });
    }

    @ParameterizedTest
    @MethodSource("feeds")
    void aFeedThatBreaksOffAnywhereIsAFailure(String good) {
        assertThat(read(good)).isNotEmpty();
        for (int end = 0; end < good.length(); end++) {
            String start = good.substring(0, end);
            assertThatThrownBy(() -> read(start), "%s", start).hasMessage("the reply is not valid XML");
        }
    }

    @Property
    void whatAnXmlWriterWroteIsReadAsItWas(@ForAll("texts") String text) throws XMLStreamException {
        var feed = new StringWriter();
        XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(feed);
        xml.writeStartElement("feed");
        xml.writeStartElement("entry");
        xml.writeEmptyElement("link");
        xml.writeAttribute("href", "http:" + text);
        xml.writeStartElement("escaped");
        xml.writeCharacters(text);
        xml.writeEndElement();
        xml.writeStartElement("quoted");
        xml.writeCData(text.replace("]]>", "]]]]><![CDATA[>"));
        xml.writeEndDocument();
        xml.close();

        JsonNode item = read(feed.toString()).get(0);

        assertThat(item.path("link").asText()).isEqualTo(("http:" + text).strip());
        assertThat(item.path("escaped").asText()).isEqualTo(text.strip());
        assertThat(item.path("quoted").asText()).isEqualTo(text.strip());
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of(
                        "a",
                        " ",
                        "é",
                        "😀",
                        "<",
                        ">",
                        "&",
                        "\"",
                        "'",
                        "=",
                        "/",
                        "$1",
                        "\\",
                        "]]>",
                        "&amp;",
                        "&#38;",
                        "<!--",
                        "</quoted>",
                        "<![CDATA[")
                .list()
                .ofMaxSize(12)
                .map(pieces -> String.join("", pieces));
    }

    private static JsonNode read(String feed) {
        return FeedReader.read(Samples.reply(feed.getBytes(UTF_8)));
    }
}
