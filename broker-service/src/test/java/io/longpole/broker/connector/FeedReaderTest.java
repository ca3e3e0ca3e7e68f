package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ResourceApi;
import io.vertx.core.MultiMap;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
            UTF-8        | ISO-8859-1   | ISO-8859-1 | It’s Köln
            UTF-8        | utf8mb4      | nonsense   | It’s Köln
            UTF-8        | utf-16       | utf-16     | It’s Köln
            UTF-16LE     | utf-8        | utf-8      | It’s Köln
            windows-1252 | utf-8        | utf-8      | It’s Köln
            windows-1252 | ISO-8859-1   | nonsense   | It’s Köln
            windows-1251 | windows-1251 | utf-8      | Змей
            windows-1251 | windows-1251 | ISO-8859-1 | Змей
            KOI8-R       | windows-1251 | KOI8-R     | Змей
            ISO-2022-JP  | ISO-2022-JP  | utf-8      | たこ
            """)
    void aWrongOrUnknownCharsetLabelIsPassedOver(String charset, String declared, String sent, String title) {
        String feed = "<?xml version='1.0' encoding='" + declared + "'?>" + feedOf("<title>" + title + "</title>");

        assertThat(Samples.map(
                        FEED,
                        Samples.reply(
                                feed.getBytes(Charset.forName(charset)), "Content-Type", "text/xml; charset=" + sent)))
                .extracting(Result::title)
                .containsExactly(title);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<!-- <?xml version='1.0' encoding='KOI8-R'?> -->"})
    void aQuotedDeclarationIsNotTheFeedsOwn(String start) {
        String title = "Köln <?xml version='1.0' encoding='KOI8-R'?>";
        String feed = start + feedOf("<title><![CDATA[" + title + "]]></title>");

        assertThat(Samples.map(FEED, Samples.reply(feed.getBytes(ISO_8859_1))))
                .extracting(Result::title)
                .containsExactly(title);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<rss><items>%s</items></rss>",
                "<rss><results><total>1</total>%s</results></rss>",
                "<feed><subtitle><p>One<br>two</subtitle><title>The <item> tag</title>%s</feed>",
                "<feed><facets><facet><item><link>https://b.example/</link></item></facet></facets>%s</feed>"
            })
    void itemsAreFoundInAnyChildOfTheRoot(String frame) {
        assertThat(map(frame.formatted("<item><link>https://a.example/1</link></item>")))
                .extracting(Result::url)
                .containsExactly("https://a.example/1");
    }

    @Test
    void oneCharacterThatWasCutDoesNotGarbleTheRest() {
        String feed = feedOf("<title>Grüße ~</title>");
        byte[] body = feed.getBytes(UTF_8);
        body[new String(body, ISO_8859_1).indexOf('~')] = (byte) 0xc3;

        assertThat(Samples.map(FEED, Samples.reply(body)))
                .extracting(Result::title)
                .containsExactly("Grüße \uFFFD");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <title>A sailor&rsquo;s&nbsp;log</title>                    | A sailor’s log
            <title><![CDATA[A sailor&#8217;s rope &amp; tar]]></title>  | A sailor’s rope & tar
            <title>Rope &amp;amp; tar&amp;hellip;</title>               | Rope & tar…
            <title>The &lt;video&gt; element</title>                    | The <video> element
            <title><![CDATA[The &lt;b&gt; element]]></title>            | The <b> element
            <title><![CDATA[A <b>tall</b> ship]]></title>               | A tall ship
            <title type="text">What &amp;nbsp; means</title>            | What &nbsp; means
            <title>Q&A: fish & chips &unknown; &copy</title>            | Q&A: fish & chips &unknown; &copy
            <title>1 < 2, x<y and I <3 $1</title>                       | 1 < 2, x<y and I <3 $1
            <title>It&#146;s &#55357;&#56832;&#x1F600;</title>          | It’s 😀😀
            <title>one\013two\1&#0;&#8; three</title>                   | one two three
            <TITLE/><title>A<!-- note -->B<?php x ?></TITLE>            | AB
            <title>The <script> tag, explained</title>                  | The <script> tag, explained
            <title>x<y and z>w</title>                                  | x<y and z>w
            <title>Why <?php is slow</title>                            | Why <?php is slow
            <title>End with </p></title>                                | End with </p>
            <title type="html">A <b>tall</b> <ship></title>             | A tall <ship>
            <title type="text">A <b> &amp; c</title>                    | A <b> & c
            <title>One<br/>two<style>b {}</style></title>               | One two
            <dc:title>With an undeclared prefix</dc:title>              | With an undeclared prefix
            """)
    void aTitleIsReadAsItsAuthorMeantIt(String elements, String title) {
        assertThat(only(elements).title()).isEqualTo(title);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <description><p>One<br>two<p>three<img src=a.png></description>                  | One two three
            <description>One<script>two()</script></description>                             | One
            <description>if a<b and c>d then</description>                                   | if a<b and c>d then
            <description>A List<String> if x<y</description>                                 | A List<String> if x<y
            <description>The <script> tag and <?php too</description>                        | The <script> tag and <?php too
            <summary>if a<b and c>d <b>then</b></summary>                                    | if a<b and c>d then
            <description><b>One <a href=x>two</i></description>                              | One two
            <summary>&lt;p&gt;One&lt;/p&gt;</summary>                                        | One
            <summary>A List&lt;T&gt; &amp;amp; more</summary>                                | A List<T> & more
            <content type="text/html">&lt;h1&gt;One</content>                                | One
            <media:group><media:description>One</media:description></media:group>            | One
            <itunes:summary>Two</itunes:summary><content:encoded>One</content:encoded>       | One
            """)
    void contentIsPlainTextFromWhereverTheItemHasIt(String elements, String content) {
        assertThat(only(elements).content()).isEqualTo(content);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<media:group><media:content url='v.mp4'/><media:thumbnail url='1.png'/></media:group>",
                "<media:content url='v.mp4'><media:thumbnail url='1.png'/></media:content>",
                "<media:content medium='image' url='1.png'/>",
                "<itunes:image href='2.png'/><enclosure type='image/png' url='1.png'/>",
                "<link rel='enclosure' type='image/png' href='/1.png'/>"
            })
    void aThumbnailIsFoundInEachDialect(String elements) {
        assertThat(only(elements).thumbnail()).isEqualTo("https://a.example/1.png");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <link>/1?a=1&region=eu&copy=2</link>                                      | https://a.example/1?a=1&region=eu&copy=2
            <link xml:base="2023/12/" href="a trip"/>                                 | https://a.example/2023/12/a%20trip
            <link xml:base="b/c/d?e" href="../../../f/./g#h"/>                        | https://a.example/f/g#h
            <link xml:base="b/c?d" href="?p=1"/>                                      | https://a.example/b/c?p=1
            <atom:link rel="self">/self</atom:link><link>1</link>                     | https://a.example/1
            <link>//b.example/1</link>                                                | https://b.example/1
            <link>www.b.example/1</link>                                              | https://www.b.example/1
            <link type="application/pdf" href="1.pdf"/><link href="1"/>               | https://a.example/1
            <link/><enclosure url="1.mp3"/><guid>/1</guid>                            | https://a.example/1
            <guid isPermaLink="false">http://id.example/</guid><enclosure url="1.mp3"/> | https://a.example/1.mp3
            """)
    void aLinkIsMadeAbsolute(String elements, String url) {
        assertThat(map("<feed xml:base='https://a.example'><entry>" + elements + "</entry></feed>"))
                .extracting(Result::url)
                .containsExactly(url);
    }

    @Test
    void eachXmlBaseBuildsOnTheOneAroundItAndEndsWithItsElement() {
        assertThat(map("""
                <feed xml:base="https://log.example/posts/">
                  <entry xml:base="2023/12/"><link href="ashore"/></entry><entry><link href="afloat"/></entry>
                </feed>"""))
                .extracting(Result::url)
                .containsExactly("https://log.example/posts/2023/12/ashore", "https://log.example/posts/afloat");
    }

    @Test
    void withoutXmlBaseALinkIsRelativeToTheFeedButGetsNoneOfItsSecrets() {
        var reply = new HttpReply(
                "https://ann:secret@log.example:8443/find/rss?key=secret",
                200,
                MultiMap.caseInsensitiveMultiMap(),
                "<rss><channel><item><link>../1</link></item><item><link>#2</link></item></channel></rss>"
                        .getBytes(UTF_8));

        assertThat(Samples.map(FEED, reply))
                .extracting(Result::url)
                .containsExactly("https://log.example:8443/1", "https://log.example:8443/find/rss#2");
    }

    @Test
    void aRelativeLinkThatWouldGainAKeyInTheFeedsPathIsDropped() {
        var reply = new HttpReply(
                "https://log.example/feeds/9f8e7d6c5b4a39281706/rss",
                200,
                MultiMap.caseInsensitiveMultiMap(),
                "<rss><channel><item><link>1</link></item><item><link>/2</link></item></channel></rss>"
                        .getBytes(UTF_8));

        assertThat(Samples.map(FEED, reply)).extracting(Result::url).containsExactly("https://log.example/2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<guid isPermaLink='false'>https://id.example/7</guid>",
                "<guid>7</guid>",
                "<link>javascript:alert(1)</link>",
                "<link href=''/>"
            })
    void anItemWithoutAWebLinkIsDropped(String elements) {
        assertThat(map(RSS.replace("</channel>", "<item>" + elements + "</item></channel>")))
                .isEqualTo(map(RSS));
    }

    @Test
    void rssOneHasItsItemsBesideTheChannel() {
        assertThat(map("""
                <rdf:RDF><channel><items><rdf:Seq><rdf:li resource="https://a.example/1"/></rdf:Seq></items></channel>
                <item rdf:about="https://a.example/1"><dcterms:issued>2024-03-01</dcterms:issued></item></rdf:RDF>""")).containsExactly(new Result("https://a.example/1", "", "", "", "2024-03-01"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<!DOCTYPE rss PUBLIC \"-//Netscape Communications//DTD RSS 0.91//EN\" \"rss-0.91.dtd\">%s",
                "<!DOCTYPE rss [<!ENTITY %% latin PUBLIC 'Latin 1' 'latin.ent'> %%latin;]>%s",
                "<br /><b>Warning</b>: no such index<?xml version='1.0'?><?xml-stylesheet href='a'?>%s",
                "%s<!-- cached --><script>count()</script>\0"
            })
    void whatStandsAroundTheFeedIsSkipped(String frame) {
        assertThat(map(frame.formatted(RSS.replace("é", "&eacute;")))).isEqualTo(map(RSS));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <rss><channel><item><link>http://a</link></item>       | the reply is not valid XML
            <rss><channel><item><title>A</channel></rss>           | the reply is not valid XML
            <rss><channel><item><item></item></channel></rss>      | the reply is not valid XML
            <rss><channel><image><item></item></channel></rss>     | the reply is not valid XML
            ''                                                     | the reply is not valid XML
            {"error": "<rss></rss>"}                               | the reply is not valid XML
            <error>Try later</error>                               | the reply is not an RSS or Atom feed
            <html><body>Are you a robot?</body></html>             | the reply is a web page, not an RSS or Atom feed
            <!doctype html><html lang=en>                          | the reply is a web page, not an RSS or Atom feed
            """)
    void aFaultNeverLooksLikeAnEmptyFeed(String body, String reason) {
        assertThatThrownBy(() -> map(body)).hasMessage(reason);
    }

    @Test
    void noEntityOfADtdIsEverExpanded(@TempDir Path folder) throws IOException {
        Path text = Files.writeString(folder.resolve("private.txt"), "private");
        Path dtd = Files.writeString(folder.resolve("feed.dtd"), "<!ENTITY x 'private'>");
        String feed = feedOf("<title>&x;</title>");

        for (String declared : List.of("SYSTEM '" + text.toUri() + "'", "'inline'")) {
            assertThatThrownBy(() -> map("<!DOCTYPE rss [<!ENTITY x " + declared + ">]>" + feed))
                    .hasMessage("the reply uses an entity from its DTD, which is never read");
        }
        assertThat(map("<!DOCTYPE rss SYSTEM '" + dtd.toUri() + "'>" + feed))
                .extracting(Result::title)
                .containsExactly("&x;");
    }

    @Test
    void onlyTheFirstHundredItemsAreKeptButTheRestMustBeThere() {
        String start = "<rss><channel>" + "<item><link>https://a.example/</link></item>".repeat(5_000);

        assertThat(FeedReader.read(Samples.reply((start + "</channel></rss>").getBytes(UTF_8))))
                .hasSize(100);
        assertThatThrownBy(() -> map(start)).hasMessage("the reply is not valid XML");
    }

    /** Work that grew with the square of these would take hours, and recursion would overflow the stack. */
    @ParameterizedTest
    @ValueSource(
            strings = {"x", "&", "<", "<?", "<script>", "<a>", "<a b='", "<!---->", "<![CDATA[<p>]]>", "&lt;b&gt;", "='"
            })
    void fiveMegabytesOfAnythingLeaveABoundedText(String piece) {
        String feed = feedOf("<description>a<b " + piece.repeat(5_000_000 / piece.length()) + "</description>");

        assertThat(FeedReader.read(Samples.reply(feed.getBytes(UTF_8)))
                        .at("/0/description")
                        .asText())
                .startsWith("a")
                .hasSizeLessThanOrEqualTo(XmlScanner.MAX_TEXT_LENGTH);
    }

    private static String feedOf(String elements) {
        return "<rss xml:base='https://a.example/'><channel><item><link>1</link>" + elements
                + "</item></channel></rss>";
    }

    private static Result only(String elements) {
        return map(feedOf(elements)).get(0);
    }

    private static List<Result> map(String xml) {
        return Samples.map(FEED, Samples.reply(xml.getBytes(UTF_8)));
    }
}
