package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.settings.ResourceApi;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedReaderTest {
    static final String RSS = """
            <rss version="2.0" xmlns:media="http://search.yahoo.com/mrss/" xmlns:atom="http://www.w3.org/2005/Atom">
              <channel>
                <title>Not an item</title>
                <item>
                  <title>List&lt;String&gt; at the café</title>
                  <atom:link rel="self" href="https://a.example/self"/>
                  <link> https://a.example/1?a=1&amp;b=2 </link>
                  <description><![CDATA[<p>One &amp; <b>two</b></p><script>three()</script>]]></description>
                  <media:thumbnail url="https://a.example/1.png"/>
                  <pubDate>Fri, 01 Mar 2024 10:00:00 +0100</pubDate>
                </item>
                <item><guid>https://a.example/2</guid></item>
              </channel>
            </rss>""";
    private static final ResourceApi FEED =
            Samples.resource("type: rss, url: 'http://127.0.0.1/?q={query}'").api();

    @Test
    void rssItemsBecomePlainResults() {
        assertThat(map(RSS))
                .containsExactly(
                        new Result(
                                "https://a.example/1?a=1&b=2",
                                "List<String> at the café",
                                "One & two",
                                "https://a.example/1.png",
                                "2024-03-01T10:00:00+01:00"),
                        new Result("https://a.example/2", "", "", "", ""));
    }

    @Test
    void anAtomEntryGivesItsOwnAlternateLinkAndTextOfAnyType() {
        assertThat(map("""
                <a:feed xmlns:a="http://www.w3.org/2005/Atom"><a:entry>
                  <a:source><a:title>Elsewhere</a:title><a:link href="https://other.example/"/></a:source>
                  <a:link rel="edit" href="https://a.example/edit"/><a:link href="https://a.example/1"/>
                  <a:title type="html">&lt;i&gt;One&lt;/i&gt;</a:title>
                  <a:content type="xhtml"><div><p>T<b>w</b>o</p><p>three</p></div></a:content>
                  <a:updated>2024-03-01T10:00:00Z</a:updated>
                </a:entry></a:feed>"""))
                .containsExactly(new Result("https://a.example/1", "One", "Two three", "", "2024-03-01T10:00:00Z"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ISO-8859-1 | <?xml version="1.0" encoding="iso-8859-1"?> | text/xml
            ISO-8859-1 | <?xml version="1.0" encoding="utf-8"?>      | text/xml; charset=iso-8859-1
            UTF-16     | <?xml version="1.0" encoding="utf-16"?>     | text/xml; charset=utf-8
            UTF-8      | '  <?xml version="1.0"?>'                   | text/xml
            """)
    void theCharsetComesFromTheMarkTheHeaderOrTheDeclaration(String charset, String declaration, String type) {
        byte[] body = (declaration + RSS).getBytes(Charset.forName(charset));

        assertThat(Samples.map(FEED, Samples.reply(body, "Content-Type", type))).isEqualTo(map(RSS));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <rss><channel><item><link>http://a</link></item> | the reply is not valid XML
            ''                                               | the reply is not valid XML
            {"items": []}                                    | the reply is not valid XML
            <html><body>Are you a robot?</body></html>       | the reply is not an RSS or Atom feed
            <!DOCTYPE html><html>                            | the reply is a web page, or XML with a DTD
            """)
    void aFaultNeverLooksLikeAnEmptyFeed(String body, String reason) {
        assertThatThrownBy(() -> map(body)).hasMessage(reason);
    }

    @Test
    void anExternalEntityIsNeverRead(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("private.txt"), "private");
        String feed = "<!DOCTYPE rss [<!ENTITY x SYSTEM '" + file.toUri() + "'>]>" + RSS.replace("café", "&x;");

        assertThatThrownBy(() -> map(feed)).hasMessageContaining("DTD");
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> map("<feed><entry>" + "<a>".repeat(10_000)))
                .hasMessage("the reply is nested too deep");
    }

    private static List<Result> map(String xml) {
        return Samples.map(FEED, Samples.reply(xml.getBytes(UTF_8)));
    }
}
