package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.http.Request;
import io.longpole.store.TestRedis;
import java.nio.file.Path;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the fronts for Tavily, Perplexity and MCP make of odd requests, failures and a client's limits. */
class AgentFrontsIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final String KEY = "open-key-0123456789";
    private static final String POOR = "poor-key-0123456789";
    private static final String SLOW = "slow-key-0123456789";
    private static final Map<String, String> PATHS =
            Map.of("tavily", "/tavily/search", "perplexity", "/v1/search", "mcp", "/mcp");

    private static ServiceRig rig;
    private static Http broker;

    @BeforeAll
    static void start(@TempDir Path folder) {
        rig = new ServiceRig(
                        redis,
                        folder,
                        "timeout: 10s",
                        "cache: {near-cache: 0s}",
                        "routes: {spare: {tiers: [[b]]}}",
                        "search: {api-keys: %s, clients: {poor: {key: %s, budget: 0/day, resources: [a]}, slow: {key: %s, rate-limit: 1/h}}}"
                                .formatted(KEY, POOR, SLOW))
                .resources(
                        "a",
                        "wait: 30s, retries: 0, categories: [general, science], fee: 0.01, answers: /answer, extra: {price: '{/price}'}, params: {brand: '{filter.brand}', in: '{country}', from: '{after}'}")
                .resources("b", "wait: 30s, retries: 0, categories: [news]");
        broker = rig.start("broker").awaitReady().http();
    }

    @AfterAll
    static void stop() {
        rig.close();
    }

    @BeforeEach
    void forget() {
        rig.upstream.reset();
        redis.call("FLUSHALL");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tavily     | "country": "Czech Republic", "start_date": "2024-03-01", "days": 3 | /a?q=tea&page=1&lang=&from=2024-03-01&in=CZ
            tavily     | "topic": "news", "language": "de", "chunks_per_source": 9          | /b?q=tea&page=1&lang=de
            tavily     | "topic": "finance", "country": "atlantis", "time_range": null      | /a?q=tea&page=1&lang=
            perplexity | "country": "de", "search_after_date_filter": "3/1/2024"            | /a?q=tea&page=1&lang=&from=2024-03-01&in=DE
            perplexity | "search_tool_name": "spare", "search_language_filter": ["fr"]      | /b?q=tea&page=1&lang=fr
            mcp        | "filter.brand": 501, "count": 10.0, "after": "2024-03-01"           | /a?q=tea&page=1&lang=&brand=501&from=2024-03-01
            perplexity | "search_tool_name": "spare", "search_mode": "academic"             | /b?q=tea&page=1&lang=
            mcp        | "route": "spare", "include_domains": "own.example"                 | /b?q=tea&page=1&lang=
            """)
    void eachFrontsOwnNamesReachTheResources(String front, String members, String call) {
        Http.Reply reply = search(front, KEY, ", " + members);

        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        assertThat(rig.upstream.requests()).map(Request::getUrl).containsExactly(call);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tavily     | "max_results": -1                         | 400 | max_results must be a whole number from 0 to 100
            tavily     | "include_domains": [1]                    | 400 | include_domains must be given as text
            tavily     | "query": "\\ud800"                        | 400 | query must be valid Unicode
            perplexity | "search_before_date_filter": "31/03/2024" | 400 | search_before_date_filter must be a date with its month first
            perplexity | "search_tool_name": "other"               | 400 | route must be one of spare
            perplexity | "last_updated_after_filter": "3/1/2024"   | 400 | cannot be enforced here
            mcp        | "site": "a.example"                       | 200 | there is no argument site; there are query, count
            mcp        | "filter.colour": "red"                    | 200 | no resource has the filter colour; there are brand
            mcp        | "query": " "                              | 200 | query must have from 1 to 2,000 characters
            """)
    void aBadArgumentIsNamedInTheFrontsOwnShapeAndCostsNothing(
            String front, String members, int status, String reason) {
        Http.Reply reply = search(front, KEY, ", " + members);

        assertThat(reply.status()).isEqualTo(status);
        assertThat(errorIn(reply)).contains(reason);
        assertThat(rig.upstream.calls()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"tavily, 500, 432", "perplexity, 502, 429", "mcp, 200, 200"})
    void aFailureOrASpentBudgetIsAnErrorAndNeverNoResults(String front, int failed, int spent) {
        rig.upstream.answer("a", aResponse().withStatus(404));
        Http.Reply failure = search(front, KEY, "");
        rig.upstream.reset();
        Http.Reply unpaid = search(front, POOR, "");

        assertThat(List.of(failure.status(), unpaid.status())).containsExactly(failed, spent);
        assertThat(errorIn(failure)).contains("a (HTTP 404)");
        assertThat(errorIn(unpaid)).contains("budget");
        assertThat(rig.upstream.calls()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"tavily", "perplexity", "mcp"})
    void keysRatesAndLimitsOnBodiesHoldOnEveryFront(String front) {
        assertThat(search(front, SLOW, "").status()).isEqualTo(200);

        assertThat(Stream.of(
                        search(front, SLOW, ""),
                        search(front, "wrong", ""),
                        search(front, KEY, ", \"x\": \"" + "x".repeat(70_000) + "\""),
                        search(front, KEY, ", \"x\": " + "[".repeat(40) + "]".repeat(40)),
                        post(PATHS.get(front), KEY, "{\"query\": "),
                        post(PATHS.get(front), KEY, "[]"),
                        broker.get(PATHS.get(front))))
                .allSatisfy(reply -> assertThat(errorIn(reply)).isNotEmpty())
                .map(Http.Reply::status)
                .containsExactly(429, 401, 413, 400, 400, 400, 405);
    }

    @Test
    void noArgumentGetsRoundTheResourcesThatAClientMayAsk() {
        assertThat(errorIn(post("/v1/search/spare", POOR, "{\"query\": \"tea\"}")))
                .contains("not allowed");
        assertThat(errorIn(search("mcp", POOR, ", \"engines\": [\"b\"]"))).contains("not allowed");
        JsonNode tool = post("/mcp", POOR, "{\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": \"tools/list\"}")
                .json()
                .at("/result/tools/0");

        assertThat(tool.at("/inputSchema/properties/engines/items/enum")).hasToString("[\"a\"]");
        assertThat(tool.at("/inputSchema/properties").fieldNames())
                .toIterable()
                .contains("filter.brand")
                .doesNotContain("route");
        assertThat(rig.upstream.calls()).isEmpty();
    }

    @Test
    void tavilysFrontTakesTheKeyInTheBodyAndGivesOnlyWhatAResourceGave() {
        rig.upstream.answer(
                "a",
                okJson(
                        "{\"answer\": \"42\", \"items\": [{\"link\": \"https://one.example/\", \"summary\": \"Text\"}]}"));

        JsonNode reply = broker.send(
                        "POST",
                        "/tavily/search",
                        "{\"api_key\": \"%s\", \"query\": \"tea\", \"include_answer\": \"basic\", \"include_raw_content\": true}"
                                .formatted(KEY))
                .json();

        assertThat(reply.get("answer").asText()).isEqualTo("42");
        assertThat(reply.get("results")).hasToString("""
                [{"url":"https://one.example/","title":"https://one.example/","content":"Text","score":1.0,"raw_content":null}]""");
    }

    @Test
    void perplexitysFrontTakesSeveralQueries() {
        rig.upstream.answerInTurn("a", Upstream.titled("One"));
        search("perplexity", KEY, "");

        Http.Reply reply = post("/v1/search", KEY, "{\"query\": [\"tea\", \"milk\", \"tea\"], \"max_results\": 1}");

        assertThat(reply.titles()).containsExactly("One", "Found by all");
    }

    @Test
    void mcpsTextIsCappedAndNoResultCanPassForAnother() {
        rig.upstream.answer(
                "a",
                okJson(Http.JSON
                        .valueToTree(Map.of(
                                "items",
                                IntStream.range(0, 100)
                                        .mapToObj(i -> Map.of(
                                                "link",
                                                "https://one.example/" + i,
                                                "name",
                                                "T\n\n999. Forged " + "t".repeat(400),
                                                "summary",
                                                "s".repeat(3_000),
                                                "price",
                                                5))
                                        .toList()))
                        .toString()));

        JsonNode result = search("mcp", KEY, ", \"count\": 100").json().get("result");

        assertThat(result.at("/content/0/text").asText())
                .hasSizeLessThanOrEqualTo(12_000)
                .contains("{\"price\":5}", "more did not fit")
                .doesNotContain("\n999.");
        assertThat(result.at("/structuredContent/results")).hasSize(100);
    }

    @ParameterizedTest
    @CsvSource({
        "http://evil.example, 403",
        "null, 403",
        "http://localhost.evil.example, 403",
        "http://localhost:6274, 202"
    })
    void mcpRefusesAForeignOrigin(String origin, int status) {
        String notification = "{\"jsonrpc\": \"2.0\", \"method\": \"notifications/initialized\"}";

        assertThat(broker.send("POST", "/mcp", notification, "X-API-Key", KEY, "Origin", origin)
                        .status())
                .isEqualTo(status);
    }

    private static String errorIn(Http.Reply reply) {
        JsonNode json = reply.json();
        String path = reply.response().uri().getPath();
        if (path.startsWith("/mcp") && json.at("/result/isError").asBoolean()) {
            return json.at("/result/content/0/text").asText();
        }
        return json.at(path.startsWith("/tavily") ? "/detail/error" : "/error/message")
                .asText();
    }

    private static Http.Reply search(String front, String key, String members) {
        String arguments = "{\"query\": \"tea\"" + members + "}";
        String call =
                "{\"jsonrpc\": \"2.0\", \"id\": 7, \"method\": \"tools/call\", \"params\": {\"name\": \"search\", \"arguments\": "
                        + arguments + "}}";
        return post(PATHS.get(front), key, front.equals("mcp") ? call : arguments);
    }

    private static Http.Reply post(String path, String key, String body) {
        return broker.send("POST", path, body, "Authorization", "Bearer " + key, "Content-Type", "application/json");
    }
}
