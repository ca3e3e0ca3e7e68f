package io.longpole.system;

import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.http.Fault;
import io.longpole.store.TestRedis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A broker and a manager with JSON logs and traces switched on, and the files in deploy/monitoring. */
class MonitoringIT {
    private static final Pattern METRIC = Pattern.compile("longpole_\\w+");

    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @TempDir
    static Path folder;

    private static final WireMockServer collector =
            new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort());
    private static Upstream upstream;
    private static Service broker;
    private static Service manager;
    private static String freshMetrics;

    @BeforeAll
    static void start() throws IOException {
        collector.start();
        collector.stubFor(WireMock.post("/v1/traces").willReturn(WireMock.ok()));
        upstream = new Upstream();
        upstream.answer("broken", WireMock.aResponse().withFault(Fault.CONNECTION_RESET_BY_PEER));
        upstream.answer("hanging", WireMock.ok().withFixedDelay(5_000));
        Path settings = Files.writeString(
                folder.resolve("longpole.yaml"),
                """
                longpole:
                  admin-token: secrettoken
                  redis: {url: "%s", timeout: 20s}
                  search: {clients: {bot: {key: secretclient-0123456789, budget: 1/day}}}
                  resources:
                """.formatted(redis.url())
                        + upstream.settings(
                                "docs", "wait: 30s, timeout: 30s, fee: 0.1, budget: 1/day, headers: {X-Key: secretkey}")
                        + upstream.settings("broken", "wait: 30s, timeout: 30s")
                        + upstream.settings("hanging", "wait: 500ms, timeout: 500ms"));
        Map<String, String> switchedOn = Map.of(
                "QUARKUS_LOG_CONSOLE_JSON_ENABLED", "true",
                "QUARKUS_OTEL_SDK_DISABLED", "false",
                "QUARKUS_OTEL_EXPORTER_OTLP_ENDPOINT", "http://127.0.0.1:" + collector.port(),
                "QUARKUS_OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf",
                "QUARKUS_OTEL_BSP_SCHEDULE_DELAY", "100ms");
        broker = Service.start("broker", settings, switchedOn);
        manager = Service.start("manager", settings, switchedOn);
        freshMetrics = broker.awaitReady().http().get("/q/metrics").text()
                + manager.awaitReady().http().get("/q/metrics").text();
    }

    @AfterAll
    static void stop() {
        broker.close();
        manager.close();
        upstream.close();
        collector.stop();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"deploy/monitoring/alerts.yaml", "deploy/monitoring/grafana-dashboard.json", "docs/monitoring.md"
            })
    void everyMetricThatAFileNamesExistsBeforeAnySearch(String file) throws IOException {
        assertThat(metricsIn(Files.readString(Path.of("..", file))))
                .isNotEmpty()
                .isSubsetOf(metricsIn(freshMetrics));
    }

    @Test
    void everyLineOfTheLogsIsJson() throws IOException {
        for (Service service : List.of(broker, manager)) {
            // A JVM announces the options that it has picked up from the environment before any logger exists.
            List<String> lines = service.program()
                    .err()
                    .lines()
                    .filter(line -> !line.startsWith("Picked up"))
                    .toList();
            assertThat(lines).isNotEmpty();
            for (String line : lines) {
                assertThat(Http.JSON.readTree(line).fieldNames())
                        .toIterable()
                        .contains("timestamp", "level", "message");
            }
        }
    }

    @Test
    void aStrayPathBecomesNoLabel() {
        manager.http().get("/api/queries/secretpath");
        broker.http().send("POST", "/assets/secretpath", "");

        for (Service service : List.of(broker, manager)) {
            assertThat(service.http().get("/q/metrics").text())
                    .contains("CLIENT_ERROR")
                    .doesNotContain("secretpath");
        }
    }

    @Test
    void spansNameRoutesAndCallsButNoQueryAndNoSecret() {
        String traceId = "0af7651916cd43dd8448eb211c80319c";
        broker.http().get("/secretpath");
        broker.http()
                .search(
                        "secretquery",
                        "",
                        "traceparent",
                        "00-" + traceId + "-b7ad6b7169203331-01",
                        "X-API-Key",
                        "secretclient-0123456789",
                        "User-Agent",
                        "secretagent");
        manager.http().get("/api/queries?q=secretquery", "Authorization", "Bearer secrettoken");

        await().atMost(Program.MAX_WAIT)
                .untilAsserted(() -> assertThat(exported())
                        .contains("broker-service", "GET /search", "GET /api/queries", "url.full", "error.type"));
        assertThat(upstream.requests())
                .anyMatch(call -> String.valueOf(call.getHeader("traceparent")).contains(traceId));
        assertThat(exported()).doesNotContain("secret", "evalsha");
        for (Service service : List.of(broker, manager)) {
            assertThat(service.program().err()
                            + service.http().get("/q/metrics").text())
                    .doesNotContain("secret");
        }
    }

    /** Protocol Buffers keep strings as they are, so no decoder is needed to search them. */
    private static String exported() {
        return collector.getAllServeEvents().stream()
                .map(event -> new String(event.getRequest().getBody(), ISO_8859_1))
                .collect(joining());
    }

    private static List<String> metricsIn(String text) {
        return METRIC.matcher(text).results().map(MatchResult::group).distinct().toList();
    }
}
