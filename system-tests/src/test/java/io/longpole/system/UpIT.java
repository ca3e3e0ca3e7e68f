package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.system.Http.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole system under {@code longpole up}, from the archive unpacked elsewhere. */
class UpIT {
    @TempDir
    static Path folder;

    private static Program up;
    private static Http broker;
    private static Http manager;
    private static Http mock;
    private static String[] token;

    @BeforeAll
    static void start() throws IOException {
        // The archive has no executables.
        Path home = Service.IS_NATIVE ? Program.HOME : unpackElsewhere();
        Path settings = Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  admin-token: ${LONGPOLE_ADMIN_TOKEN}
                  redis: {shards: 2, timeout: 10s}
                  cache: {capacity: 120 entries, near-cache: 0s, fold-case: true}
                  resources:
                    fast: {type: mock, latency: 1ms, wait: 30s}
                    usual: {type: mock, latency: {min: 2ms, max: 10ms}, wait: 10m}
                    slow: {type: mock, latency: {median: 15ms, p95: 40ms}, wait: 30s}
                """);
        int port = Program.freePorts();
        up = Program.command(home, "up", "--config", settings, "--port", port).awaitOutput("Longpole is up");
        broker = new Http(port);
        manager = new Http(port + 1);
        mock = new Http(port + 2);
        token = new String[] {"Authorization", "Bearer " + up.out().replaceFirst("(?s).*Admin token +(\\S+).*", "$1")};
    }

    private static Path unpackElsewhere() throws IOException {
        Path elsewhere = Files.createDirectory(folder.resolve("a folder with spaces"));
        String archive = "../distribution/target/longpole-" + System.getProperty("longpole.version") + ".tar.gz";
        assertThat(new Program(List.of("tar", "-xzf", archive, "-C", elsewhere.toString()), Map.of()).exitStatus())
                .isZero();
        return elsewhere.resolve("longpole");
    }

    @AfterAll
    static void sigtermLeavesNoProcessBehind() {
        List<ProcessHandle> children = up.process.descendants().toList();
        assertThat(children).hasSizeGreaterThanOrEqualTo(4);

        up.close();

        assertThat(children).noneMatch(ProcessHandle::isAlive);
    }

    @BeforeEach
    void forget() {
        manager.send("DELETE", "/api/cache", "", token);
        mock.send("DELETE", "/calls", "");
    }

    @Test
    void aReplayEndsWithoutErrorsAndWithTheStoreWithinCapacity() throws IOException {
        Path log = folder.resolve("log.tsv");
        assertThat(Program.longpole("generate", "--requests", 600, "--output", log)
                        .exitStatus())
                .isZero();

        JsonNode result = Program.longpole("replay", log, "--url", broker.url(), "--format", "json")
                .json();

        assertThat(result.get("requests").asInt()).isEqualTo(600);
        assertThat(result.get("errors").asInt()).isZero();
        assertThat(result.get("hit_rate").asDouble()).isGreaterThan(10);
        assertThat(result.get("upstream_calls").asLong())
                .isEqualTo(mock.get("/calls")
                        .json()
                        .valueStream()
                        .mapToLong(JsonNode::asLong)
                        .sum());
        await().untilAsserted(() -> assertThat(cache().get("entries").asInt()).isBetween(110, 120));
    }

    @Test
    void aPurgeIsNarrowedByQueryOrResource() {
        List.of("Red shoes", "hats").forEach(query -> broker.search(query, ""));
        assertThat(cache().get("queries").asInt()).isEqualTo(2);
        assertThat(cache().get("bytes").asInt()).isGreaterThan(6 * 1_000);

        assertThat(purge("?q=RED++shoes").text()).isEqualTo("{\"purged\":3}");
        assertThat(purge("?resource=Slow").text()).isEqualTo("{\"purged\":1}");

        assertThat(broker.search("red shoes", "").statuses()).isEqualTo("fast=miss usual=miss slow=miss");
        assertThat(broker.search("hats", "").statuses()).isEqualTo("fast=hit usual=hit slow=miss");
    }

    @ParameterizedTest
    @ValueSource(strings = {"?query=hats", "?q=", "?resource=", "?q=a&q=b", "?resource=a,b"})
    void aSlipInAPurgeRemovesNothing(String parameters) {
        broker.search("hats", "");

        assertThat(purge(parameters).status()).isEqualTo(400);
        assertThat(manager.send("DELETE", "/api/cache", parameters.substring(1), token)
                        .status())
                .isEqualTo(400);
        assertThat(cache().get("entries").asInt()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/cache", "/api/cache/", "/api/unknown", "/%61pi/cache", "/q/../api/cache"})
    void theAdminApiNeedsTheToken(String path) {
        assertThat(manager.get(path).status()).isEqualTo(401);
        assertThat(manager.send("DELETE", path, "", "Authorization", "Bearer wrong")
                        .status())
                .isEqualTo(401);
    }

    @Test
    void everyServiceHasHealthMetricsAndOpenApi() {
        for (Http service : List.of(broker, manager, mock)) {
            for (String path : List.of("/q/health", "/q/metrics", "/q/openapi")) {
                assertThat(service.get(path).status()).as(service.url() + path).isEqualTo(200);
            }
        }
    }

    @Test
    void theMockIsReconfiguredWhileItRuns() {
        assertThat(mock.get("/resources/extra/search?q=x").status()).isEqualTo(404);
        assertThat(configure("{\"latency\": \"0s\"}").status()).isEqualTo(204);
        assertThat(mock.get("/resources/extra/search?q=x").json().get("results"))
                .hasSize(10);

        configure("{\"throttle-rate\": 1, \"retry-after\": \"7s\"}");
        Reply throttled = mock.get("/resources/extra/search?q=x");
        configure("{\"latency\": \"0s\", \"error-rate\": \"100%\"}");

        assertThat(throttled.status()).isEqualTo(429);
        assertThat(throttled.header("Retry-After")).isEqualTo("7");
        assertThat(mock.get("/resources/extra/search?q=x").status()).isEqualTo(500);
        assertThat(mock.get("/calls").json().get("extra").asInt()).isEqualTo(3);
        assertThat(configure("{\"eror-rate\": 1}").text()).contains("eror-rate: unknown setting");
    }

    @Test
    void hundredsOfHangingCallsLeaveTheOtherResourcesServing() {
        mock.send("PUT", "/resources/usual", "hang-rate: 100%");
        try {
            IntStream.range(0, 300).forEach(i -> broker.search("hang " + i, "&engines=usual&timeout_limit=0"));
            await().until(() -> mock.get("/calls").json().get("usual").asInt() == 300);

            assertThat(broker.search("still there", "&engines=fast").statuses()).isEqualTo("fast=miss");
        } finally {
            mock.send("PUT", "/resources/usual", "latency: 5ms");
        }
    }

    private static Reply configure(String behavior) {
        return mock.send("PUT", "/resources/extra", behavior, "Content-Type", "application/json");
    }

    private static Reply purge(String parameters) {
        return manager.send("DELETE", "/api/cache" + parameters, "", token);
    }

    private static JsonNode cache() {
        return manager.get("/api/cache", token).json();
    }
}
