package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.client.WireMock;
import io.longpole.store.TestRedis;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The admin API, asked of a manager that holds no shard, since another has the only one. */
class AdminIT {
    private static final String[] TOKEN = {"Authorization", "Bearer token"};
    private static final String LOG = "cats\ndogs\ncats\ncats\nbirds\ndogs\ncats\ncats\n";

    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @TempDir
    static Path folder;

    private static final List<Service> services = new ArrayList<>();
    private static Upstream upstream;
    private static Http broker;
    private static Http holder;
    private static Http standby;

    @BeforeAll
    static void start() throws IOException {
        upstream = new Upstream();
        upstream.answer("down", WireMock.notFound());
        Path settings = Files.writeString(
                folder.resolve("longpole.yaml"),
                """
                longpole:
                  admin-token: token
                  redis: {url: "%s", timeout: 20s}
                  cache: {policy: ql-lfu, capacity: 100 entries, near-cache: 0s}
                  resources:
                """.formatted(redis.url())
                        + upstream.settings("docs", "wait: 30s, timeout: 30s")
                        + upstream.settings("down", "wait: 30s, timeout: 30s"));
        services.add(Service.start("broker", settings, Map.of()));
        services.add(Service.start("manager", settings, Map.of()));
        broker = services.get(0).awaitReady().http();
        holder = services.get(1).awaitReady().http();
        patiently().until(() -> holder.get("/q/metrics").text().contains("longpole_shards_held 1.0"));
        // Its small heap is what a large log is measured against.
        services.add(Service.start("manager", settings, Map.of("JAVA_TOOL_OPTIONS", "-Xmx128m")));
        standby = services.get(2).awaitReady().http();
    }

    @AfterAll
    static void stop() {
        services.forEach(Service::close);
        upstream.close();
    }

    @Test
    void aLookupHasThePolicysValueForEachPage() {
        Stream.of("", "", "", "&pageno=2").forEach(page -> broker.search("a;b c", "&engines=docs" + page));

        patiently().untilAsserted(() -> {
            JsonNode found = standby.get("/api/queries?q=a;b++c", TOKEN).json();
            assertThat(found.get("variants")
                            .valueStream()
                            .map(variant -> variant.get("parameters").asText() + " " + variant.get("frequency") + " "
                                    + variant.get("value")))
                    .containsExactly(" 3 3.0", "pageno=2 1 1.0");
            assertThat(found.at("/variants/0/lowest_value").asDouble()).isEqualTo(1);
            assertThat(found.at("/variants/0/entries/0/leaves_first").asBoolean())
                    .isTrue();
        });
        assertThat(standby.get("/q/metrics").text()).contains("longpole_shards_held 0.0");
        assertThat(standby.get("/api/queries?q=+", TOKEN).status()).isEqualTo(400);
    }

    @Test
    void activityAndMetricsTellOfFillEvictionsAndHealth() {
        IntStream.range(0, 130).forEach(i -> broker.search("filler " + i, ""));

        patiently().untilAsserted(() -> {
            JsonNode activity = standby.get("/api/activity", TOKEN).json();
            assertThat(activity.at("/resources/0/entries").asInt()).isEqualTo(100);
            assertThat(activity.at("/resources/1/health").asText()).isIn("failing", "suspended");
            assertThat(activity.get("history").findValuesAsText("fill")).endsWith("100.0");
            int evicted = activity.get("history").findValues("evicted").stream()
                    .mapToInt(JsonNode::asInt)
                    .sum();
            assertThat(evicted).isPositive();
            assertThat(holder.get("/q/metrics").text())
                    .contains("longpole_evictions_total{reason=\"capacity\"} " + evicted + ".0");
            assertThat(standby.get("/q/metrics").text())
                    .contains("longpole_cache_fill_ratio 1.0", "longpole_stream_lag_events 0.0");
        });
    }

    @Test
    void aLogWithoutCostsIsSimulatedOnTheLiveLatencies() throws IOException {
        broker.search("measured", "");
        patiently()
                .until(() -> standby.get("/api/activity", TOKEN)
                        .json()
                        .at("/resources/0/median_ms")
                        .isNumber());

        JsonNode result = lastLine(simulate("?policy=ql-lru&size=1,3", LOG));

        assertThat(result.get("results").findValuesAsText("hit_rate")).startsWith("25.0", "62.5");
        assertThat(result.get("report").asText()).contains("recent latencies of the live resources", "<dd>docs</dd>");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            policy=best            | policy: unknown policy 'best'
            size=5,1MB             | all sizes must be in one unit
            size=1,2,3,4,5,6,7,8,9,10,11 | size: takes from 1 to 10 values
            profile=samples.csv    | profile: expected live, mixed-10 or mixed-50
            sise=5                 | a simulation takes only
            encoding=klingon       | encoding: "klingon" is not an encoding
            warmup=8               | leaves none of the 8
            """)
    void aBadSimulationIsRefusedWithItsCause(String parameters, String cause) throws IOException {
        assertThat(lastLine(simulate("?" + parameters, LOG)).get("error").asText())
                .contains(cause);
    }

    @Test
    void aLogThatWouldTakeTooMuchOfTheHeapIsRefused() throws IOException {
        String distinct =
                IntStream.range(0, 400_000).mapToObj(i -> "query " + i).collect(joining("\n"));

        assertThat(lastLine(simulate("", distinct)).get("error").asText()).contains("of memory that a log may have");
        assertThat(lastLine(simulate("", LOG)).get("requests").asInt()).isEqualTo(8);
    }

    @Test
    void onlyASimulationTakesALargeBodyAndOnlyUpToItsLimit() throws IOException {
        try (Socket tooLarge = announce("POST /api/simulations", (64 << 20) + 1);
                Socket patch = announce("PATCH /api/cache", (64 << 10) + 1)) {
            assertThat(statusLine(tooLarge)).contains("413");
            assertThat(statusLine(patch)).contains("413");
        }
        assertThat(standby.send("POST", "/api/simulations", LOG).status()).isEqualTo(401);
    }

    @Test
    void oneSimulationRunsAtATimeAndAnAbandonedUploadGivesUpItsTurn() throws IOException {
        try (Socket first = announce("POST /api/simulations", 1_000)) {
            assertThat(statusLine(first)).contains("100 Continue");

            assertThat(simulate("", LOG).status()).isEqualTo(409);
        }
        patiently().until(() -> simulate("", LOG).status() == 200);
    }

    @Test
    void theOpenApiDocumentListsExactlyTheRoutesThatAnswer() {
        JsonNode paths = standby.get("/q/openapi?format=json").json().get("paths");

        assertThat(paths.fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder(
                        "/api/activity",
                        "/api/cache",
                        "/api/freshness",
                        "/api/spend",
                        "/api/policies",
                        "/api/queries",
                        "/api/shadows",
                        "/api/simulations",
                        "/api/suspensions");
        for (Map.Entry<String, JsonNode> path : paths.properties()) {
            for (String method : List.of("GET", "POST", "PUT", "PATCH", "DELETE")) {
                // The unknown parameter keeps a purge from happening.
                int status = standby.send(method, path.getKey() + "?probe", "", TOKEN)
                        .status();
                JsonNode operation = path.getValue().path(method.toLowerCase(Locale.ROOT));
                assertThat(operation.at("/security/0").has("adminToken"))
                        .as("%s %s, which answers %d, is listed with its token", method, path.getKey(), status)
                        .isEqualTo(status != 404 && status != 405);
            }
        }
        assertThat(paths.get("/api/cache").get("delete").has("requestBody")).isFalse();
        assertThat(paths.get("/api/cache").at("/get/responses").has("401")).isTrue();
        assertThat(simulate("?probe", "").json().get("error").asText())
                .contains(paths.get("/api/simulations").at("/post/parameters").findValuesAsText("name"));
    }

    @ParameterizedTest
    @CsvSource({"/api/cache, Status", "/api/activity, Activity", "/api/shadows, Savings", "/api/queries?q=x, Lookup"})
    void aReplyHasTheFieldsOfItsSchema(String path, String schema) {
        JsonNode fields =
                standby.get("/q/openapi?format=json").json().at("/components/schemas/" + schema + "/properties");

        assertThat(standby.get(path, TOKEN).json().fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(
                        fields.propertyStream().map(Map.Entry::getKey).toList());
    }

    private static Http.Reply simulate(String parameters, String log) {
        return standby.send("POST", "/api/simulations" + parameters, log, TOKEN);
    }

    private static JsonNode lastLine(Http.Reply reply) throws IOException {
        return Http.JSON.readTree(
                reply.text().lines().reduce((earlier, later) -> later).orElseThrow());
    }

    /** Sends the head of a request, and none of its body. */
    private static Socket announce(String route, int bodyBytes) throws IOException {
        var socket = new Socket(InetAddress.getLoopbackAddress(), standby.port());
        socket.setSoTimeout((int) Program.MAX_WAIT.toMillis());
        String expect = route.startsWith("POST") ? "Expect: 100-continue\r\n" : "";
        socket.getOutputStream()
                .write("%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer token\r\n%sContent-Length: %d\r\n\r\n"
                        .formatted(route, expect, bodyBytes)
                        .getBytes(UTF_8));
        return socket;
    }

    private static String statusLine(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }

    private static ConditionFactory patiently() {
        return await().atMost(Program.MAX_WAIT);
    }
}
