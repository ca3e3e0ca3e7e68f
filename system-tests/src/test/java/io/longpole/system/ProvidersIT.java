package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.urlPathMatching;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.stubbing.ServeEvent;
import io.longpole.store.TestRedis;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The types for paid providers and scholarly services, against WireMock and beside the providers' own SDKs. */
class ProvidersIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final String QUERY = "kite \"lines\"";
    private static final String FILTERS =
            "&include_domains=a.example&exclude_domains=b.a.example&after=2024-03-01&before=2024-03-31&country=DE&language=de-CH";
    private static final List<String> TYPES =
            List.of("tavily", "serper", "exa", "perplexity", "linkup", "openalex", "crossref", "arxiv", "europepmc");
    private static final String PAPER = "|Kites & lift|Kites fly. Kites pull.|2024-03-05";
    private static final Map<String, String> REPLIES = Map.of(
            "serper", """
                    {"organic": [{"link": "https://a.example/1", "title": "Kites & lift", "snippet": "Kites fly. Kites pull.", "date": "Mar 5, 2024"}]}""",
            "exa", """
                    {"results": [{"url": "https://a.example/1", "title": "Kites & lift", "highlights": ["Kites fly.", "Kites pull."], "publishedDate": "2024-03-05T00:00:00.000Z"}]}""",
            "perplexity", """
                    {"id": "1", "results": [{"url": "https://a.example/1", "title": "Kites & lift", "snippet": "Kites fly. Kites pull.", "date": "2024-03-05"}]}""",
            "linkup", """
                    {"results": [{"type": "text", "url": "https://a.example/1", "name": "Kites & lift", "content": "Kites fly. Kites pull.", "publishedAt": "2024-03-05"}]}""",
            "openalex", """
                    {"meta": {"count": 7}, "results": [{"id": "https://openalex.org/W1", "doi": "https://doi.org/10.5555/kite.1", "title": "Kites &amp; <i>lift</i>",
                     "publication_date": "2024-03-05", "abstract_inverted_index": {"pull.": [3], "Kites": [0, 2], "fly.": [1]}}]}""",
            "crossref", """
                    {"status": "ok", "message": {"total-results": 7, "items": [{"DOI": "10.5555/KITE.1", "URL": "http://dx.doi.org/10.5555/KITE.1", "title": ["Kites &amp; lift"],
                     "abstract": "<jats:p>Kites fly.</jats:p><jats:p>Kites pull.</jats:p>", "published": {"date-parts": [[2024, 3, 5]]}}]}}""",
            "arxiv", """
                    <feed xmlns="http://www.w3.org/2005/Atom" xmlns:arxiv="http://arxiv.org/schemas/atom"><entry><id>http://arxiv.org/abs/2403.00001v2</id>
                    <title>Kites &amp;
                      lift</title><summary>  Kites fly.
                    Kites pull.</summary><published>2024-03-05T10:00:00Z</published><arxiv:doi>10.5555/Kite.1</arxiv:doi>
                    <link title="doi" href="http://dx.doi.org/10.5555/Kite.1" rel="related"/><link href="https://arxiv.org/abs/2403.00001v2" rel="alternate" type="text/html"/></entry></feed>""",
            "europepmc", """
                    {"hitCount": 7, "resultList": {"result": [{"id": "123", "source": "MED", "doi": "10.5555/kite.1", "title": "Kites &amp; lift",
                     "abstractText": "<h4>Kites fly.</h4>Kites pull.", "firstPublicationDate": "2024-03-05"}]}}""");

    private static final WireMockServer upstream =
            new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort());
    private static Path settings;
    private static Service broker;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        upstream.start();
        var yaml = new StringBuilder(
                "longpole:\n  redis: {url: \"%s\", timeout: 10s}\n  cache: {near-cache: 0s}\n  resources:\n"
                        .formatted(redis.url()));
        BiConsumer<String, String> add = (name, type) ->
                yaml.append("    %s: {type: %s, url: \"%s/%s\", api-key: k3y, rate-limit: off, wait: 1m}\n"
                        .formatted(name, type, url(), type));
        TYPES.forEach(type -> add.accept(type, type));
        List.of("serper", "exa", "perplexity", "linkup").forEach(type -> add.accept(type + "-spent", type));
        settings = Files.writeString(folder.resolve("longpole.yaml"), yaml);
        broker = Service.start("broker", settings, Map.of()).awaitReady();
    }

    @AfterAll
    static void stop() {
        broker.close();
        upstream.stop();
    }

    @BeforeEach
    void forget() {
        redis.call("FLUSHALL");
        upstream.resetAll();
        upstream.stubFor(any(anyUrl()).atPriority(10).willReturn(okJson("{\"results\": [], \"images\": []}")));
        REPLIES.forEach((type, reply) -> upstream.stubFor(
                any(urlPathMatching("/" + type + "/.*")).atPriority(5).willReturn(okJson(reply))));
    }

    @Test
    void aTypeSendsWhatItsProvidersOwnSdkSends() throws IOException, InterruptedException {
        NpmPackages.require();
        NpmPackages.run("providers.js", url(), "k3y");
        Set<List<Object>> bySdks = calls();
        upstream.resetRequests();

        search("tavily,exa,perplexity,linkup", FILTERS);

        assertThat(calls()).hasSize(4).isEqualTo(bySdks);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            serper    | /serper/search {"q":"kite \\"lines\\" site:a.example -site:b.a.example after:2024-03-01 before:2024-03-31","num":10,"page":2,"gl":"de","hl":"de-CH"}
            openalex  | /openalex/works?api_key=k3y&filter=from_publication_date:2024-03-01,to_publication_date:2024-03-31&page=2&per-page=10&search=kite lines&select=
            crossref  | /crossref/works?filter=from-pub-date:2024-03-01,until-pub-date:2024-03-31&offset=10&query=kite "lines"&rows=10&select=
            arxiv     | /arxiv/api/query?max_results=10&search_query=all:kite AND all:lines AND submittedDate:[202403010000 TO 202403312359]&start=10
            europepmc | /europepmc/search?format=json&pageSize=25&query=(kite lines) AND FIRST_PDATE:[2024-03-01 TO 2024-03-31]&resultType=core
            """)
    void aTypeWithoutAnSdkSendsItsFiltersInItsOwnWords(String type, String request) {
        search(type, FILTERS + (type.equals("europepmc") ? "" : "&pageno=2"));

        assertThat(upstream.getAllServeEvents())
                .singleElement()
                .extracting(call -> URLDecoder.decode(call.getRequest().getUrl(), UTF_8) + " "
                        + call.getRequest().getBodyAsString())
                .asString()
                .startsWith(request);
    }

    @ParameterizedTest
    @CsvSource({
        "serper, https://a.example/1",
        "exa, https://a.example/1",
        "perplexity, https://a.example/1",
        "linkup, https://a.example/1",
        "openalex, https://doi.org/10.5555/kite.1",
        "crossref, http://dx.doi.org/10.5555/KITE.1",
        "arxiv, https://arxiv.org/abs/2403.00001v2",
        "europepmc, https://europepmc.org/article/MED/123"
    })
    void aTypeReadsItsReplyAsPlainText(String type, String link) {
        JsonNode result = search(type, "").json().at("/results/0");

        assertThat(Stream.of("url", "title", "content", "publishedDate")
                        .map(field -> result.path(field).asText())
                        .collect(joining("|")))
                .startsWith(link + PAPER);
        assertThat(search(type, "").statuses()).isEqualTo(type + (type.equals("exa") ? "=miss" : "=hit"));
    }

    @Test
    void resultsForOneDoiMergeAndDoNotReturnOnALaterPage() {
        String all = "openalex,crossref,arxiv,europepmc";

        assertThat(search(all, "").json().get("results")).singleElement().satisfies(result -> {
            assertThat(result.get("doi").asText()).isEqualTo("10.5555/kite.1");
            assertThat(result.get("engines")).hasSize(4);
        });
        assertThat(search(all, "&pageno=2").json().get("results")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            serper-spent     | 400 | {"message": "Not enough credits"}                 | out of credit
            exa-spent        | 402 | {"tag": "NO_MORE_CREDITS"}                        | out of credit
            perplexity-spent | 401 | {"error": {"type": "insufficient_quota"}}         | out of credit
            linkup-spent     | 429 | {"error": {"code": "INSUFFICIENT_FUNDS_CREDITS"}} | out of credit
            linkup           | 400 | {"error": {"code": "SEARCH_QUERY_NO_RESULT"}}     |
            europepmc        | 200 | {"errCode": 404, "errMsg": "No search criteria"}  | could not be answered
            arxiv            | 200 | <feed><entry><id>http://arxiv.org/api/errors#x</id><title>Error</title></entry></feed> | could not be answered
            """)
    void aTypeKnowsItsProvidersSignals(String resource, int status, String body, String reason) {
        upstream.stubFor(any(anyUrl())
                .atPriority(1)
                .willReturn(aResponse().withStatus(status).withBody(body)));

        Http.Reply reply = search(resource, "");

        assertThat(reply.titles()).isEmpty();
        assertThat(reply.reasons()).hasSize(reason == null ? 0 : 1).allMatch(given -> given.contains(reason));
    }

    @Test
    void checkSaysWhoseAnswersAreNotStored() throws IOException {
        try (Program check = Program.longpole("check", "--config", settings, "--format", "json")) {
            check.exitStatus();

            assertThat(Http.JSON.readTree(check.out()).get("resources"))
                    .filteredOn(finding -> finding.get("hints").toString().contains("store is false"))
                    .map(finding -> finding.get("name").asText())
                    .containsExactly("exa", "exa-spent");
        }
    }

    /** Each call's method, path, key and body. */
    private static Set<List<Object>> calls() {
        return upstream.getAllServeEvents().stream()
                .map(ServeEvent::getRequest)
                .map(call -> List.<Object>of(
                        call.getMethod().getName() + " " + call.getUrl() + " " + call.getHeader("Authorization") + " "
                                + call.getHeader("x-api-key"),
                        assertDoesNotThrow(() -> Http.JSON.readTree(call.getBodyAsString()))))
                .collect(Collectors.toSet());
    }

    private static String url() {
        return "http://127.0.0.1:" + upstream.port();
    }

    private static Http.Reply search(String engines, String more) {
        return broker.http().search(QUERY, "&engines=" + engines + more);
    }
}
