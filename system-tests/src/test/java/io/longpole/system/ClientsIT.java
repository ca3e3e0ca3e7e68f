package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import io.longpole.system.BrokerRig.Item;
import io.longpole.system.Http.Reply;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xml.sax.InputSource;

/** SearXNG's API as its clients use it, and the stream. The near cache outlives a test, so each has its own query. */
class ClientsIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final HttpClient FOLLOWING = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();

    private static BrokerRig rig;
    private static Http broker;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        rig = new BrokerRig(redis, folder, "cache: {near-cache: 1m, fold-case: true}");
        broker = rig.http;
    }

    @AfterAll
    static void stop() {
        rig.close();
    }

    @BeforeEach
    void forget() {
        rig.forget();
    }

    @Test
    void openWebUiAcceptsHtmlButGetsJsonInTheOrderOfTheScores() {
        Reply reply = broker.search(
                "webui",
                "&pageno=1&safesearch=1&language=en-US&time_range=&categories=&theme=simple&image_proxy=0",
                "Accept",
                "text/html");

        assertThat(reply.header("Content-Type")).isEqualTo("application/json");
        assertThat(reply.json().findValuesAsText("score")).containsExactly("4.0", "0.5", "0.5");
    }

    @Test
    void langChainForPythonIsSentOnFromTheRoot() throws Exception {
        String parameters = "?q=py%26thon&format=json&language=en&time_range=None&engines=news";
        Reply redirect = broker.get("/" + parameters);

        JsonNode reply = new Reply(get("/" + parameters, BodyHandlers.ofString())).json();

        assertThat(redirect.status()).isEqualTo(308);
        assertThat(redirect.header("Location")).isEqualTo("/search" + parameters);
        assertThat(reply.get("query").asText()).isEqualTo("py&thon");
        assertThat(reply.get("answers")).hasToString("[]");
        assertThat(reply.at("/results/0/engines")).hasToString("[\"news\"]");
        assertThat(reply.at("/results/0/category").asText()).isEqualTo("press");
    }

    @Test
    void aRedirectEscapesWhatItsClientDidNot() throws IOException {
        assertThat(broker.getRaw("/?q=é|x")).contains(" 308 ", ": /search?q=%C3%A9%7Cx\r\n");
    }

    @Test
    void langChainForJavaScriptPostsNothingToABaseThatMayEndInASlash() {
        Reply reply = broker.send(
                "POST", "//search?q=js&numResults=10&pageNumber=1&format=json", "", "Content-Type", "application/json");

        assertThat(reply.statuses()).isEqualTo("a=miss b=miss");
    }

    @Test
    void langChain4jSendsAContentTypeWithItsGetAndCanParseEveryLink() {
        rig.answer("a", new Item("https://a.example/a b|c?d={e}", "Title", ""));

        Reply reply = broker.search("4j", "&engines=a", "Content-Type", "application/json");

        assertThat(URI.create(reply.json().at("/results/0/url").asText())).hasPath("/a b|c");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            c1                  |                                 | c1         | a b
            c2                  | &categories=Press               | c2         | news
            c3                  | &categories=own,nope&engines=b  | c3         | b private
            c4                  | &engines=news&engines=a         | c4         | a news
            c5                  | &categories=nope&engines=nobody | c5         | a b
            !B c6               | &engines=a                      | c6         | b
            c7 !social_media !a |                                 | c7         | a news
            !nope c8 a!         |                                 | !nope c8 a!| a b
            !news               |                                 | !news      | a b
            c9                  | &category_press=on              | c9         | news
            """)
    void bangsCategoriesAndEnginesChooseTheResources(String typed, String more, String query, String asked) {
        Reply reply = broker.search(typed, more == null ? "" : more);

        assertThat(reply.json().get("query").asText()).isEqualTo(query);
        assertThat(String.join(" ", rig.upstream.calls())).isEqualTo(asked);
        assertThat(rig.upstream.requests().get(0).queryParameter("q").values()).containsExactly(query);
    }

    @Test
    void sloppyParametersAndALanguagePrefixReachTheResourceClean() {
        broker.get("/search?q=&q=sloppy&format=JSON&engines=a&language=en,&time_range=null&pageno=undefined");
        broker.search(":it sloppy", "&engines=a");

        assertThat(rig.upstream.requests())
                .map(call -> call.getUrl())
                .containsExactly("/a?q=sloppy&page=1&lang=en", "/a?q=sloppy&page=1&lang=it");
    }

    @Test
    void aLargeReplyArrivesWholeInEveryFormat() throws Exception {
        Stream.of("a", "b").forEach(ClientsIT::answerAtLength);

        Reply json = broker.search("large", "");
        byte[] zipped = get("/search?format=json&q=large", BodyHandlers.ofByteArray(), "Accept-Encoding", "gzip")
                .body();

        assertThat(json.json().findValuesAsText("content")).hasSize(200).allMatch(text -> text.length() == 4_000);
        assertThat(json.header("Content-Length"))
                .isEqualTo(Integer.toString(json.text().getBytes(UTF_8).length));
        assertThat(Http.JSON
                        .readTree(new GZIPInputStream(new ByteArrayInputStream(zipped)))
                        .get("results"))
                .isEqualTo(json.json().get("results"));
        assertThat(broker.get("/search?q=large&format=csv").text().lines()).hasSize(201);
        assertThat(xpath(broker.get("/search?q=large&format=rss"), "count(//item)"))
                .isEqualTo("200");
        assertThat(broker.get("/search?q=large").text()).contains("200 results").endsWith("</html>\n");
    }

    @Test
    void aStreamOfLargeRepliesKeepsItsEventsWholeAndInOrder() throws Exception {
        Stream.of("a", "b").forEach(ClientsIT::answerAtLength);
        broker.search("large stream", "&engines=a");
        CountDownLatch release = rig.upstream.hold("b");

        Iterator<String> lines = get("/search/stream?q=large+stream", BodyHandlers.ofLines())
                .body()
                .iterator();
        release.countDown();

        assertThat(nextEvent(lines)).isEqualTo("event: progress, 100 results, [hit]");
        assertThat(nextEvent(lines)).isEqualTo("event: done, id: searched, 200 results, [hit, miss]");
        assertThat(lines).isExhausted();
    }

    private static void answerAtLength(String resource) {
        rig.answer(
                resource,
                IntStream.range(0, 100)
                        .mapToObj(i -> new Item("https://" + resource + ".example/" + i, "Title", "é".repeat(4_000)))
                        .toArray(Item[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            text/event-stream | no-cache            | hit
            text/event-stream | max-age=0           | miss
            text/event-stream | no-cache, max-age=0 | miss
            */*               | no-cache            | miss
            """)
    void aStreamRefusesTheCacheUnlessItsHeadersAreJustThoseOfAnEventSource(
            String accept, String control, String status) {
        broker.search("refusing", "&engines=a");

        Reply stream = broker.get("/search/stream?q=refusing&engines=a", "Accept", accept, "Cache-Control", control);

        assertThat(stream.text()).contains("\"status\":\"" + status + "\"");
    }

    @Test
    void aResourcesWeightScalesItsScores() {
        assertThat(broker.search("weight", "&engines=a,news").json().findValuesAsText("score"))
                .containsExactly("8.0", "1.0", "0.5");
    }

    @Test
    void configListsCategoriesAndEnginesButNoAddress() throws IOException {
        Reply config = broker.get("/config");

        assertThat(config.json().get("categories"))
                .hasToString("[\"general\",\"old\",\"press\",\"social media\",\"own\"]");
        assertThat(config.json().at("/engines/3")).isEqualTo(Http.JSON.readTree("""
                {"name": "news", "categories": ["press", "social media"], "shortcut": "news", "enabled": true, "paging": true,
                 "language_support": true, "safesearch": false, "time_range_support": false, "timeout": 30.0}"""));
        assertThat(config.text()).doesNotContain("127.0.0.1");
    }

    @Test
    void theAutocompleterRevealsNobodysQuery() {
        broker.search("secret plans", "");

        assertThat(broker.get("/autocompleter?q=secret").text()).isEqualTo("[\"secret\",[]]");
    }

    @Test
    void theOpenSearchTemplateSearches() throws XPathExpressionException {
        String template = xpath(
                broker.get("/opensearch.xml"),
                "/*[namespace-uri()='http://a9.com/-/spec/opensearch/1.1/']/*[@type='text/html']/@template");

        assertThat(template).startsWith(broker.url());
        assertThat(broker.get(template.substring(broker.url().length()).replace("{searchTerms}", "open"))
                        .text())
                .contains("Found by all");
    }

    @Test
    void noCsvCellIsAFormula() {
        rig.answer(
                "a",
                new Item("https://a.example/1", "=1+1", "\u200b @SUM(A1)"),
                new Item("https://-b.example/", "Say \"hi\", twice", "-2\n+3"));

        Reply csv = broker.get("/search?q=csv&format=csv&engines=a");

        assertThat(csv.header("Content-Type")).isEqualTo("text/csv; charset=utf-8");
        assertThat(csv.text().split("\r\n", -1))
                .containsExactly(
                        "title,url,content,host,engine,score,type",
                        "'=1+1,https://a.example/1,'\u200b @SUM(A1),a.example,a,1.0,result",
                        "\"Say \"\"hi\"\", twice\",https://-b.example/,\"'-2\n+3\",'-b.example,a,0.5,result",
                        "");
    }

    @Test
    void aFeedIsValidWhateverItsTextAndTellsOfAnOutage() throws XPathExpressionException {
        rig.answer("a", new Item("https://a.example/?x=1&y=2", "]]></title>\u0001\uffff😀", "<b>&amp;"));
        rig.upstream.answer("b", status(404));

        Reply feed = broker.get("/search?q=%3Cfeed%01&format=rss");

        assertThat(xpath(feed, "/rss[@version='2.0']/channel/title")).isEqualTo("Longpole search: <feed\uFFFD");
        assertThat(xpath(feed, "/rss/channel/description")).isEqualTo("Results: 1. No answer from b: HTTP 404.");
        assertThat(xpath(feed, "//item/title")).isEqualTo("]]></title>\uFFFD\uFFFD😀");
        assertThat(xpath(feed, "//item/link")).isEqualTo("https://a.example/?x=1&y=2");
        assertThat(xpath(feed, "//item/description")).isEqualTo("&lt;b&gt;&amp;amp;");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gzip, deflate, br | true
            br, GZIP ; q=0.5  | true
            *                 | true
            br, zstd          | false
            gzip;q=0.0, *     | false
            identity          | false
            """)
    void aReplyIsCompressedOnlyAsItsClientOffered(String offer, boolean isCompressed) throws Exception {
        HttpResponse<byte[]> reply =
                get("/search?format=json&q=zip", BodyHandlers.ofByteArray(), "Accept-Encoding", offer);

        var bytes = new ByteArrayInputStream(reply.body());
        assertThat(reply.headers().firstValue("Content-Encoding").orElse("")).isEqualTo(isCompressed ? "gzip" : "");
        assertThat(reply.headers().firstValue("Vary")).contains("Accept-Encoding");
        assertThat(Http.JSON
                        .readTree(isCompressed ? new GZIPInputStream(bytes) : bytes)
                        .get("results"))
                .hasSize(3);
    }

    @Test
    void nearHitsKeepEachClientsSpellingAndGoOnAgeing() {
        broker.search("Hot", "");

        assertThat(Stream.of("hot", "hot", "HOT").map(query -> broker.search(query, "")))
                .allMatch(reply -> reply.header("Cache-Status").endsWith("detail=near"))
                .map(reply -> reply.json().get("query").asText())
                .containsExactly("hot", "hot", "HOT");
        await().until(() ->
                broker.search("HOT", "").json().at("/resources/0/age_s").asInt() >= 2);
    }

    @Test
    void onlyIfCachedIsA504JustWhenNothingIsCached() {
        Reply none = broker.search("only", "", "Cache-Control", "only-if-cached");
        Reply stream = broker.get("/search/stream?q=only", "Cache-Control", "only-if-cached");
        assertThat(rig.upstream.calls()).isEmpty();
        broker.search("only", "&engines=a");

        Reply some = broker.search("only", "", "Cache-Control", "only-if-cached");

        assertThat(Stream.of(none, stream, some)).map(Reply::status).containsExactly(504, 504, 200);
        assertThat(none.statuses()).isEqualTo("a=timeout b=timeout");
        assertThat(none.header("Cache-Status")).isEqualTo("Longpole; detail=only-if-cached");
        assertThat(some.header("Cache-Status")).matches("Longpole; hit; ttl=\\d+; detail=only-if-cached");
    }

    @Test
    void aStaleAnswerIsAHitWithANegativeTtlAndAnAge() {
        Reply stale = await().atMost(Program.MAX_WAIT)
                .until(
                        () -> broker.search("stale", "&engines=a,brief"),
                        reply -> reply.statuses().equals("a=hit brief=stale"));

        assertThat(stale.header("Cache-Status")).matches("Longpole; hit; ttl=-[1-9]\\d*");
        assertThat(stale.json().at("/resources/1/age_s").asInt()).isPositive();
    }

    @Test
    void noProxyMayShareAReply() {
        Reply own = broker.search("mine", "&engines=private", "X-User", "ann");

        assertThat(broker.search("mine", "").header("Cache-Control")).isEqualTo("private, no-cache");
        assertThat(own.header("Cache-Control")).isEqualTo("private, no-store");
        assertThat(own.header("Vary")).isEqualTo("authorization, x-api-key, x-user, Accept-Encoding");
    }

    @Test
    void whatIsTooLongIsRefusedWithItsLimit() {
        String form = "application/x-www-form-urlencoded";

        assertThat(Stream.of(
                        broker.search("x".repeat(100_000), ""),
                        broker.get("/" + "%41".repeat(80_000)),
                        broker.search("x", "&a".repeat(2_000)),
                        broker.send("POST", "/search", "q=" + "x".repeat(1_000_000), "Content-Type", form),
                        broker.search("x", "&engines=private", "X-User", "x".repeat(8_193))))
                .map(reply -> reply.status() + " " + reply.json().get("error").asText())
                .containsExactly(
                        "414 the URL is over 64 KB",
                        "414 the path is over 2 KB",
                        "400 a request takes at most 2,000 parameters",
                        "413 the body is over 64 KB",
                        "431 the forwarded headers (authorization, x-api-key, x-user) are over 8 KB in all");
        assertThat(rig.upstream.calls()).isEmpty();
    }

    @Test
    void whatCannotBeReadIsRefusedAndNotLogged() throws IOException {
        Reply json = broker.send("POST", "/search", "{\"q\": \"x\"}", "Content-Type", "application/json");

        assertThat(json.status()).isEqualTo(400);
        assertThat(json.json().get("error").asText()).startsWith("parameters belong in the URL");
        assertThat(broker.getRaw("/search%zz")).contains(" 400 ", "the path has a bad % escape");
        assertThat(rig.service.program().err()).doesNotContain("%zz");
    }

    @Test
    void anotherMethodIsToldWhichAreAllowed() {
        Reply reply = broker.send("DELETE", "/search?q=x", "");

        assertThat(reply.status()).isEqualTo(405);
        assertThat(reply.header("Allow")).isEqualTo("GET, POST");
    }

    @Test
    void aStreamSendsTheCachedResultsAtOnceAndThenEachAnswer() throws Exception {
        broker.search("stream", "&engines=a");
        Map<String, CountDownLatch> gates = Map.of("b", new CountDownLatch(1), "news", new CountDownLatch(1));
        rig.upstream.beforeAnswer(resource -> Upstream.pass(gates.get(resource)));

        HttpResponse<Stream<String>> stream =
                get("/search/stream?q=stream&engines=a,b,news", BodyHandlers.ofLines(), "Accept-Encoding", "gzip");
        Iterator<String> lines = stream.body().iterator();

        assertThat(stream.headers().firstValue("Content-Type")).contains("text/event-stream");
        assertThat(nextEvent(lines)).isEqualTo("event: progress, 2 results, [hit]");
        gates.get("news").countDown();
        assertThat(nextEvent(lines)).isEqualTo("event: progress, 3 results, [hit, miss]");
        gates.get("b").countDown();
        assertThat(nextEvent(lines)).isEqualTo("event: done, id: searched, 4 results, [hit, miss, miss]");
        assertThat(lines).isExhausted();
        assertThat(rig.upstream.calls()).containsExactly("a", "b", "news");
    }

    @Test
    void aStreamOfAFullHitIsOneEventAndAReconnectionIsTurnedAway() {
        broker.search("one event", "");

        Iterator<String> lines =
                broker.get("/search/stream?q=one+event").text().lines().iterator();

        assertThat(nextEvent(lines)).isEqualTo("event: done, id: searched, 3 results, [hit, hit]");
        assertThat(lines).isExhausted();
        assertThat(broker.get("/search/stream?q=one+event", "Last-Event-ID", "searched")
                        .status())
                .isEqualTo(204);
    }

    @Test
    void openApiNamesTheFieldsOfTheReplies() {
        JsonNode schemas = broker.get("/q/openapi?format=json").json().at("/components/schemas");
        JsonNode reply = broker.search("openapi", "").json();
        JsonNode config = broker.get("/config").json();

        Map.of(
                        "Reply", reply,
                        "Result", reply.at("/results/0"),
                        "Resource", reply.at("/resources/0"),
                        "Config", config,
                        "Engine", config.at("/engines/0"))
                .forEach((name, real) -> assertThat(
                                schemas.get(name).get("properties").properties())
                        .map(Map.Entry::getKey)
                        // Only some results and resources have these.
                        .filteredOn(field -> !List.of("reason", "total", "undated", "extra", "text", "filters")
                                .contains(field))
                        .containsExactlyElementsOf(
                                real.propertyStream().map(Map.Entry::getKey).toList()));
    }

    private static String nextEvent(Iterator<String> lines) {
        var summary = new StringBuilder();
        for (String line = lines.next(); !line.isEmpty(); line = lines.next()) {
            summary.append(line.startsWith("data: ") ? summaryOf(line.substring("data: ".length())) : line + ", ");
        }
        return summary.toString();
    }

    private static String summaryOf(String json) {
        try {
            JsonNode reply = Http.JSON.readTree(json.getBytes(UTF_8));
            return reply.get("results").size() + " results, " + reply.findValuesAsText("status");
        } catch (IOException e) {
            throw new AssertionError("not JSON: " + json, e);
        }
    }

    private static String xpath(Reply xml, String expression) throws XPathExpressionException {
        return XPathFactory.newInstance()
                .newXPath()
                .evaluate(expression, new InputSource(new StringReader(xml.text())));
    }

    private static <T> HttpResponse<T> get(String path, BodyHandler<T> handler, String... headers)
            throws IOException, InterruptedException {
        var request = HttpRequest.newBuilder(URI.create(broker.url() + path)).timeout(Program.MAX_WAIT);
        return FOLLOWING.send((headers.length == 0 ? request : request.headers(headers)).build(), handler);
    }
}
