package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.anyRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.urlPathMatching;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One broker with a resource of each type: a real Solr, and WireMock for the rest. Also {@code longpole check}. */
class TypesIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final String QUERY = "say \"hi\" & {go}\\";
    private static final String IN_URL = "say%20%22hi%22%20%26%20%7Bgo%7D%5C";
    private static final String IN_JSON = "\"say \\\"hi\\\" & {go}\\\\\"";
    private static final String FILTERS = "&language=de-CH&safesearch=2&time_range=week";
    private static final String STORED_FIELDS =
            "url,link,uri,title,name,description,summary,content,body,text,thumbnail,image,published,published_at,date";
    private static final String FIELD_ARRAY = "[\"" + STORED_FIELDS.replace(",", "\",\"") + "\"]";
    private static final String DOCUMENT = """
            {"url": "https://a.example/1", "title": "Tom & Jerry", "content": "A cat", "date": 1709287200}""";

    private static final WireMockServer upstream =
            new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort());
    private static Solr solr;
    private static Service broker;

    private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        solr = Solr.start();
        upstream.start();
        broker = Service.start("broker", settings(folder, """
                    solr: {type: solr, url: "SOLR", params: {qf: title content}, PATIENT}
                    solr-rich: {type: solr, url: "SOLR", snippet: content, date-field: last_modified, extra: {id: "{/id}"},
                      params: {qf: content, fq: "owner:ann AND url:{filter.link} AND id:[{filter.from} TO {filter.to}]"}, PATIENT}
                    searxng: {type: searxng, url: "MOCK/sx", categories: [general, images], PATIENT}
                    elasticsearch: {type: elasticsearch, url: "MOCK/docs", api-key: k3y, PATIENT}
                    opensearch: {type: opensearch, url: "MOCK/docs", username: ann, password: pw, PATIENT}
                    solr-mock: {type: solr, url: "MOCK/solr/docs", PATIENT}
                    meilisearch: {type: meilisearch, url: "MOCK/indexes/docs", api-key: k3y, PATIENT}
                    typesense: {type: typesense, url: "MOCK/collections/docs", api-key: k3y, params: {query_by: title}, PATIENT}
                    brave: {type: brave, url: "MOCK", api-key: k3y, PATIENT}
                    brave-mistaken: {type: brave, url: "MOCK", api-key: k3y, results: /wbe/results, PATIENT}
                    tavily: {type: tavily, url: "MOCK", api-key: k3y, PATIENT}
                    mediawiki: {type: mediawiki, url: "MOCK/w/api.php", PATIENT}
                    rss: {type: rss, url: "MOCK/rss?q={searchTerms}&from={startIndex?}", PATIENT}
                    atom: {type: atom, url: "MOCK/atom?q={query}&p={page}", PATIENT}
                """), Map.of());
        solr.index(IntStream.range(0, 13)
                .mapToObj(number -> Map.<String, Object>of(
                        "id",
                        "doc-" + number,
                        "url",
                        "https://docs.example/" + number,
                        "title",
                        List.of("Heron", "no. " + number),
                        "content",
                        "A wading bird",
                        "last_modified",
                        "2024-03-01T10:00:00Z",
                        "owner",
                        "mallory"))
                .toList());
        solr.index(List.of(longDocument(1, "ann"), longDocument(2, "bob"), longDocument(3, "ann")));
        broker.awaitReady();
    }

    private static Map<String, Object> longDocument(int number, String owner) {
        return Map.of(
                "owner",
                owner,
                "id",
                "long-" + number,
                "url",
                "https://docs.example/long/" + number,
                "content",
                "Reeds. ".repeat(10_000) + "Stork <" + number + "> & nest. " + "Mud. ".repeat(500),
                "last_modified",
                "2024-03-0" + number + "T10:00:00Z");
    }

    @AfterAll
    static void stop() {
        broker.close();
        solr.close();
        upstream.stop();
    }

    @BeforeEach
    void forget() {
        upstream.resetAll();
        redis.call("FLUSHALL");
    }

    @Test
    void solrGivesSnippetsExtraFieldsAndItsTotal() {
        JsonNode reply = search("solr-rich", "stork", "").json();

        assertThat(reply.at("/resources/0/total").asInt()).isEqualTo(2);
        assertThat(reply.get("results"))
                .hasSize(2)
                .allSatisfy(result -> assertThat(result.get("content").asText())
                        .contains("Stork <" + result.at("/extra/id").asText().replace("long-", "") + "> & nest")
                        .hasSizeLessThanOrEqualTo(300));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            filter.link | https://docs.example/long/3    | 1
            filter.link | https://docs.example/long/2    | 0
            filter.link | *                              | 0
            filter.link | x" OR owner:"bob               | 0
            filter.link | x OR owner:bob                 | 0
            filter.link | x\\" OR *:* OR url:\\"x        | 0
            filter.link | x\\                            | 0
            filter.link | {!lucene}*:*                   | 0
            filter.link | ${q}                           | 0
            after       | 2024-03-03                     | 1
            before      | 2024-03-01                     | 1
            """)
    void noValueGetsOutOfSolrsFixedFilter(String parameter, String value, int total) {
        Http.Reply reply = search("solr-rich", "stork", "&" + parameter + "=" + URLEncoder.encode(value, UTF_8));

        assertThat(reply.json().at("/resources/0/total")).as(reply.text()).hasToString(Integer.toString(total));
    }

    @Test
    void noPairOfValuesGetsOutOfARange() {
        String to = URLEncoder.encode("TO a] OR owner:bob OR id:[zz TO zzz", UTF_8);

        assertThat(search("solr-rich", "stork", "&filter.from=A%5C&filter.to=" + to)
                        .json()
                        .at("/resources/0/total"))
                .hasToString("0");
        assertThat(search("solr-rich", "stork", "&filter.from=long-2&filter.to=z")
                        .json()
                        .at("/resources/0/total"))
                .hasToString("1");
    }

    @Test
    void searxngsPicturesAnswersAndFailedEnginesReachTheClientFromTheCacheToo() {
        upstream.stubFor(any(anyUrl()).willReturn(okJson("""
                {"results": [
                  {"url": "https://a.example/", "template": "images.html", "category": "images", "img_src": "//a.example/1.png", "resolution": "8 x 6"},
                  {"url": "https://a.example/", "template": "images.html", "category": "images", "img_src": "https://a.example/2.png"},
                  {"url": "https://b.example/", "template": "videos.html", "iframe_src": "https://b.example/embed", "length": 61}],
                 "answers": [{"answer": "=1+1 <b>", "url": null}], "corrections": ["heron"], "suggestions": ["grey <i>heron"],
                 "infoboxes": [{"infobox": "Heron", "content": "A bird", "urls": [{"title": "Bad", "url": "javascript:x()"}]}],
                 "unresponsive_engines": [["slow one", "timeout"]]}""")));
        search("searxng", "herron", "");

        for (String status : List.of("searxng=miss", "searxng=hit")) {
            Http.Reply reply = broker.http().search("herron", "&categories=images");

            assertThat(reply.statuses()).isEqualTo(status);
            JsonNode json = reply.json();
            assertThat(json.get("results").findValuesAsText("img_src"))
                    .containsExactly("https://a.example/1.png", "https://a.example/2.png", "");
            assertThat(Stream.of(
                                    "/results/0/category",
                                    "/results/0/resolution",
                                    "/results/2/template",
                                    "/results/2/iframe_src",
                                    "/results/2/length",
                                    "/answers",
                                    "/corrections",
                                    "/suggestions",
                                    "/infoboxes/0/infobox",
                                    "/unresponsive_engines")
                            .map(pointer -> json.at(pointer).toString().replace('"', '\'')))
                    .containsExactly(
                            "'images'",
                            "'8 x 6'",
                            "'videos.html'",
                            "'https://b.example/embed'",
                            "61",
                            "[{'answer':'=1+1 <b>','url':null}]",
                            "['heron']",
                            "['grey <i>heron']",
                            "'Heron'",
                            "[['slow one','timeout']]");
        }
        assertThat(upstream.getAllServeEvents())
                .map(call -> call.getRequest().getUrl().contains("categories=images"))
                .containsExactly(true, false);
        assertThat(broker.http().get("/search?q=herron&categories=images").text())
                .contains(
                        "=1+1 &lt;b&gt;",
                        "grey &lt;i&gt;heron",
                        "search?q=heron&amp;engines=searxng&amp;categories=images",
                        "A bird")
                .doesNotContain("javascript:");
        assertThat(broker.http()
                        .get("/search?q=herron&categories=images&format=csv")
                        .text())
                .contains("'=1+1 <b>,,,,,,answer");
    }

    @Test
    void solrGivesTwoPagesAndThenAnEmptyOne() {
        JsonNode first = search("solr", "heron", "").json().get("results");
        JsonNode second = search("solr", "heron", "&pageno=2").json().get("results");

        assertThat(first).hasSize(10);
        assertThat(second.findValuesAsText("url"))
                .hasSize(3)
                .doesNotContainAnyElementsOf(first.findValuesAsText("url"));
        assertThat(summaryOf(first.get(0)))
                .isEqualTo("https://docs.example/0|Heron no. 0|A wading bird|2024-03-01T10:00:00Z");
        assertEmpty(search("solr", "heron", "&pageno=3"), "solr");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "penguin",
                "owner:mallory",
                "owner :mallory",
                "{!lucene df=owner}mallory",
                "_query_:\"owner:mallory\"",
                "*:*",
                "*",
                "/[/",
                "${qf:heron_}",
                "AND",
                "-penguin",
                "\\"
            })
    void solrTakesEveryQueryAsWords(String query) {
        assertEmpty(search("solr", query, ""), "solr");
    }

    @ParameterizedTest
    @ValueSource(strings = {"heron AND", "NOT heron", "(heron", "\"heron", "title: heron", "heron^^"})
    void solrFindsAWordAmongWhatLooksLikeSyntax(String query) {
        assertThat(search("solr", query, "").json().get("results")).hasSize(10);
    }

    /** Each has the request for page 2, the header with its credentials, and a reply. */
    static Stream<Arguments> secondPages() {
        String elastic = "POST /docs/_search {\"_source\":" + FIELD_ARRAY
                + ",\"track_total_hits\":10000,\"from\":10,\"size\":10,\"query\":{\"multi_match\":{\"query\":" + IN_JSON
                + ",\"lenient\":true}}}";
        String hits = "{\"timed_out\": false, \"_shards\": {\"failed\": 0}, \"hits\": {\"hits\": [{\"_source\": "
                + DOCUMENT + "}]}}";
        return Stream.of(
                Arguments.of(
                        "searxng",
                        "GET /sx/search?format=json&language=de-CH&pageno=2&q=" + IN_URL
                                + "&safesearch=2&time_range=week",
                        "Accept: application/json",
                        """
                        {"results": [{"url": "https://a.example/1", "title": "Tom & Jerry", "content": "A cat",
                          "publishedDate": "2024-03-01T10:00:00+00:00"}], "unresponsive_engines": [["bing", "CAPTCHA"]]}"""),
                Arguments.of("elasticsearch", elastic, "Authorization: ApiKey k3y", hits),
                Arguments.of("opensearch", elastic, "Authorization: Basic YW5uOnB3", hits),
                Arguments.of(
                        "meilisearch",
                        "POST /indexes/docs/search {\"attributesToRetrieve\":" + FIELD_ARRAY + ",\"q\":" + IN_JSON
                                + ",\"offset\":10,\"limit\":10}",
                        "Authorization: Bearer k3y",
                        "{\"hits\": [" + DOCUMENT + "]}"),
                Arguments.of(
                        "typesense",
                        "GET /collections/docs/documents/search?include_fields=" + STORED_FIELDS.replace(",", "%2C")
                                + "&page=2&per_page=10&q=" + IN_URL + "&query_by=title",
                        "X-TYPESENSE-API-KEY: k3y",
                        "{\"search_cutoff\": false, \"hits\": [{\"document\": " + DOCUMENT + "}]}"),
                Arguments.of(
                        "brave",
                        "GET /res/v1/web/search?count=20&freshness=pw&offset=1&q=" + IN_URL
                                + "&safesearch=strict&search_lang=de&text_decorations=false",
                        "X-Subscription-Token: k3y",
                        """
                        {"type": "search", "web": {"results": [{"url": "https://a.example/1", "title": "Tom &amp; Jerry",
                          "description": "A <strong>cat</strong>", "page_age": "2024-03-01T10:00:00Z"}]}}"""),
                Arguments.of("rss", "GET /rss?q=" + IN_URL + "&from=11", "User-Agent: Longpole", """
                        <rss><channel><item><link>https://a.example/1</link><title>Tom &amp; Jerry</title>
                          <description>A &lt;b>cat</description><pubDate>Fri, 01 Mar 2024 10:00:00 GMT</pubDate></item></channel></rss>"""),
                Arguments.of("atom", "GET /atom?q=" + IN_URL + "&p=2", "User-Agent: Longpole", """
                        <feed xmlns="http://www.w3.org/2005/Atom"><entry><link href="https://a.example/1"/><title>Tom &amp; Jerry</title>
                          <summary>A cat</summary><updated>2024-03-01T10:00:00Z</updated></entry></feed>"""));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("secondPages")
    void aTypeAsksForPageTwoInItsOwnWordsAndReadsTheReply(String type, String request, String header, String reply) {
        answer(withinTheWeek(reply));

        JsonNode results = search(type, QUERY, FILTERS + "&pageno=2").json().get("results");

        assertOneCall(request, header);
        assertThat(results).map(TypesIT::summaryOf).containsExactly("https://a.example/1|Tom & Jerry|A cat|" + now);
    }

    private String withinTheWeek(String reply) {
        return reply.replace("1709287200", Long.toString(now.getEpochSecond()))
                .replace("2024-03-01T10:00:00Z", now.toString())
                .replace("2024-03-01T10:00:00+00:00", now.toString().replace("Z", "+00:00"))
                .replace(
                        "Fri, 01 Mar 2024 10:00:00 GMT",
                        DateTimeFormatter.RFC_1123_DATE_TIME.format(now.atOffset(ZoneOffset.UTC)));
    }

    @Test
    void mediawikiResultsGetALinkAndLoseTheirMarkup() {
        answer("""
                {"query": {"search": [{"title": "Tom & Jerry?", "snippet": "A <span class=\\"searchmatch\\">cat</span>&#039;s",
                  "timestamp": "2024-03-01T10:00:00Z"}]}}""");

        JsonNode results = search("mediawiki", QUERY, "&pageno=2").json().get("results");

        assertOneCall(
                "GET /w/api.php?action=query&errorformat=plaintext&format=json&formatversion=2&generator=search&gsrlimit=10&gsroffset=10&gsrprop=snippet%7Ctimestamp&gsrsearch="
                        + IN_URL + "&list=search&srlimit=10&sroffset=10&srprop=snippet%7Ctimestamp&srsearch=" + IN_URL
                        + "&srwhat=text",
                "User-Agent: Longpole");
        assertThat(results)
                .map(TypesIT::summaryOf)
                .containsExactly(mockUrl()
                        + "/w/index.php?title=Tom%20%26%20Jerry%3F|Tom & Jerry?|A cat's|2024-03-01T10:00:00Z");
    }

    @Test
    void aQueryThatIsTooLongForAResourceCostsNoCall() {
        Reply reply = search("tavily,solr", "heron ".repeat(83) + "x", "");

        assertThat(reply.statuses()).isEqualTo("solr=miss tavily=error");
        assertThat(reply.reasons()).containsExactly("the query is too long: this resource takes 400 characters");
        assertThat(upstream.findAll(anyRequestedFor(anyUrl()))).isEmpty();
    }

    @Test
    void safeSearchOffAndSafeSearchUnnamedHaveEntriesOfTheirOwn() {
        answer("{\"results\": []}");

        List<String> statuses = Stream.of("", "&safesearch=0", "", "&safesearch=0")
                .map(level -> search("searxng", "heron", level).statuses())
                .toList();

        assertThat(statuses).containsExactly("searxng=miss", "searxng=miss", "searxng=hit", "searxng=hit");
        assertThat(upstream.findAll(anyRequestedFor(anyUrl())))
                .map(LoggedRequest::getUrl)
                .containsExactly(
                        "/sx/search?format=json&pageno=1&q=heron",
                        "/sx/search?format=json&pageno=1&q=heron&safesearch=0");
    }

    @Test
    void aPageThatAResourceCannotServeCostsNoCall() {
        answer(withinTheWeek("""
                {"results": [{"url": "https://a.example/1", "title": "T", "content": "C", "published_date": "Fri, 01 Mar 2024 10:00:00 GMT"}]}"""));

        assertThat(search("tavily", QUERY, FILTERS).json().get("results"))
                .map(TypesIT::summaryOf)
                .containsExactly("https://a.example/1|T|C|" + now);
        assertThat(search("tavily", QUERY, "&pageno=2").json().get("results")).isEmpty();
        Reply beyond = search("brave", QUERY, "&pageno=11");

        assertThat(beyond.json().get("results")).isEmpty();
        assertThat(beyond.json().get("unresponsive_engines")).isEmpty();
        assertOneCall(
                "POST /search {\"query\":" + IN_JSON + ",\"max_results\":10,\"time_range\":\"week\"}",
                "Authorization: Bearer k3y");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            searxng       | {"results": [], "unresponsive_engines": []}
            elasticsearch | {"timed_out": false, "_shards": {"failed": 0}, "hits": {"hits": []}}
            meilisearch   | {"hits": []}
            typesense     | {"found": 0, "hits": [], "search_cutoff": false}
            brave         | {"type": "search", "query": {"original": "q"}}
            tavily        | {"results": []}
            mediawiki     | {"batchcomplete": true, "query": {"search": []}}
            rss           | <rss><channel><title>Nothing</title></channel></rss>
            atom          | <feed xmlns="http://www.w3.org/2005/Atom"/>
            """)
    void anEmptyReplyIsAnAnswer(String type, String reply) {
        answer(reply);

        assertEmpty(search(type, "q", ""), type);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            searxng        | {"results": [], "unresponsive_engines": [["bing", "CAPTCHA"]]}               | could not be answered
            elasticsearch  | {"timed_out": true, "hits": {"hits": []}}                                    | is partial (/timed_out)
            opensearch     | {"_shards": {"failed": 1}, "hits": {"hits": []}}                             | is partial (/_shards/failed)
            opensearch     | {"terminated_early": true, "hits": {"hits": []}}                             | is partial (/terminated_early)
            solr-mock      | {"responseHeader": {"partialResults": true}, "response": {"docs": []}}       | is partial
            typesense      | {"search_cutoff": true, "hits": []}                                          | is partial
            meilisearch    | <html>Are you a robot?</html>                                                | not valid JSON
            brave          | {}                                                                           | no array at /web/results
            brave-mistaken | {"type": "search", "web": {"results": []}}                                   | no array at /wbe/results
            mediawiki      | {"errors": [{"code": "cirrussearch-query-too-long"}]}                        | could not be answered
            mediawiki      | {"warnings": [{"code": "cirrussearch-timed-out"}], "query": {"search": []}}  | is partial
            rss            | <rss><channel><item><link>https://a.example/</link></item>                   | not valid XML
            """)
    void aFaultInA200FailsThatResourceAloneAndIsNotCached(String type, String reply, String reason) {
        answer(reply);

        Reply first = search("solr," + type, "heron", "");

        assertThat(first.statuses()).isEqualTo("solr=miss " + type + "=error");
        assertThat(first.json().get("results")).hasSize(10);
        assertThat(first.json().at("/unresponsive_engines/0/1").asText()).contains(reason);
        assertThat(search("solr," + type, "heron", "").statuses()).isEqualTo("solr=hit " + type + "=error");
    }

    @Test
    void checkShowsWhatWasMappedOrHowToMendIt(@TempDir Path folder) throws IOException {
        answer("""
                {"data": {"found": [{"href": "https://a.example/", "url": "https://a.example/?key=hunter22", "title": "A\\u001b[2J\\u009bB"}]}}""");
        upstream.stubFor(any(urlPathMatching("/locked/.*"))
                .willReturn(status(401).withBody("{\"message\": \"The key hunter22 is wrong\"}")));
        Path file = settings(folder, """
                    docs: {type: solr, url: "SOLR", params: {qf: title content}, PATIENT}
                    no-such-field: {type: solr, url: "SOLR", params: {qf: heading}, PATIENT}
                    wrong-path: {type: meilisearch, url: "MOCK", PATIENT}
                    wrong-link: {type: meilisearch, url: "MOCK", results: /data/found, fields: {url: "{/link}"}, PATIENT}
                    unruly: {type: meilisearch, url: "MOCK?key=hunter22", results: /data/found, PATIENT}
                    locked: {type: meilisearch, url: "MOCK/locked", api-key: hunter22, PATIENT}
                    fake: {type: mock}
                """);

        try (Program check = Program.longpole("check", "--config", file, "--query", "heron")) {
            assertThat(check.exitStatus()).as(check.err()).isEqualTo(1);
            assertThat(check.err()).isEmpty();
            assertThat(check.out())
                    .containsSubsequence(
                            "docs: ok, 10 results in ",
                            "title      Heron no. 0",
                            "empty      thumbnail",
                            "no-such-field: failed",
                            "HTTP 400",
                            "The resource says: ",
                            "heading",
                            "wrong-path: failed",
                            "The reply has arrays at: /data/found",
                            "wrong-link: failed",
                            "The first result has values at: /href, /url, /title",
                            "unruly: ok",
                            "title      A [2J B",
                            "locked: failed",
                            "The key (secret) is wrong",
                            "fake: skipped",
                            "2 ok, 4 failed, 1 skipped")
                    .doesNotContain("hunter22");
        }
    }

    @Test
    void checkSucceedsWithoutRedisAndPrintsForPrograms(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("five-lines.yaml"),
                "longpole:\n  resources:\n    docs:\n      type: solr\n      url: " + solr.url()
                        + "\n      timeout: 1m\n");

        try (Program json = Program.longpole("check", "--config", file, "--query", "bird", "--format", "json");
                Program csv = Program.longpole("check", "--config", file, "--format", "csv")) {
            assertThat(json.json().at("/resources/0/first/url").asText()).isEqualTo("https://docs.example/0");
            assertThat(csv.exitStatus()).isZero();
            assertThat(csv.out()).matches("name,status,results,took_ms\ndocs,ok,0,\\d+\n");
        }
    }

    @Test
    void checkRefusesBadSettingsInOneLine(@TempDir Path folder) throws IOException {
        try (Program check = Program.longpole("check", "--config", settings(folder, "    docs: {type: solr}\n"))) {
            assertThat(check.exitStatus()).isEqualTo(2);
            assertThat(check.out()).isEmpty();
            assertThat(check.err()).hasLineCount(1).contains("line 5: longpole.resources.docs.url: is required");
        }
    }

    private static Path settings(Path folder, String resources) throws IOException {
        return Files.writeString(
                folder.resolve("longpole.yaml"),
                """
                longpole:
                  redis: {url: "%s", timeout: 10s}
                  cache: {near-cache: 0s}
                  resources:
                """.formatted(redis.url())
                        + resources
                                .replace("SOLR", solr.url())
                                .replace("MOCK", mockUrl())
                                .replace("PATIENT", "wait: 1m, retries: 0"));
    }

    private static String mockUrl() {
        return "http://127.0.0.1:" + upstream.port();
    }

    private static void answer(String body) {
        upstream.stubFor(any(anyUrl()).willReturn(ok(body)));
    }

    private static Reply search(String resources, String query, String more) {
        return broker.http().search(query, "&engines=" + resources + more);
    }

    private static String summaryOf(JsonNode result) {
        return Stream.of("url", "title", "content", "publishedDate")
                .map(field -> result.get(field).asText())
                .collect(joining("|"));
    }

    private static void assertEmpty(Reply reply, String resource) {
        assertThat(reply.statuses()).as(reply.text()).isEqualTo(resource + "=miss");
        assertThat(reply.json().get("results")).isEmpty();
    }

    private static void assertOneCall(String request, String header) {
        List<LoggedRequest> calls = upstream.findAll(anyRequestedFor(anyUrl()));
        assertThat(calls)
                .map(call -> (call.getMethod() + " " + call.getUrl() + " " + call.getBodyAsString()).strip())
                .containsExactly(request);
        String[] nameAndValue = header.split(": ", 2);
        assertThat(calls.get(0).getHeader(nameAndValue[0])).isEqualTo(nameAndValue[1]);
    }
}
