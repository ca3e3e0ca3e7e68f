package io.longpole.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.longpole.cli.replay.ArrivalSchedule;
import io.longpole.simulator.log.LoggedRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class ReplayCommandTest {
    private final List<String> received = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile Function<HttpExchange, String> answer = exchange -> reply("hit");
    private HttpServer server;
    private String url;

    @TempDir
    Path folder;

    @BeforeEach
    void startBroker() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            received.add(exchange.getRequestURI().toString());
            String body = answer.apply(exchange);
            exchange.sendResponseHeaders(body.equals("down") ? 503 : 200, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        url = "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @AfterEach
    void stopBroker() {
        server.stop(0);
        threads.shutdownNow();
    }

    @Test
    void statusesAndFailuresAreCountedAfterTheWarmup() throws IOException {
        List<String> replies = List.of(
                reply("miss", "miss"),
                reply("hit", "stale"),
                reply("hit", "miss"),
                reply("timeout", "error"),
                reply("collapsed", "suspended"),
                "down",
                "<html>",
                "{\"results\": [");
        answer = exchange -> replies.get(received.size() - 1);

        JsonNode result = replay("a\n".repeat(20), "--concurrency", 1, "--limit", 8, "--warmup", 1)
                .json();

        assertThat(Stream.of("requests", "errors", "upstream_calls", "incomplete_replies"))
                .extracting(field -> result.get(field).asInt())
                .containsExactly(7, 3, 3, 2);
        assertThat(result.get("hit_rate").asDouble()).isEqualTo(37.5);
        assertThat(result.get("full_hit_rate").asDouble()).isEqualTo(25);
        assertThat(result.get("latency_ms").fieldNames()).toIterable().contains("mean", "p50", "p95", "p99");
    }

    @Test
    void brokersTakeTurnsAndGetQueriesAsText() throws IOException {
        String log = """
                {"v":1,"time":"2026-01-01T00:00:00Z","query":"c++ & café","resources":[]}
                {"v":1,"time":"2026-01-01T00:00:01Z","query":"b","params":{"pageno":"2"},"resources":[]}
                """;

        replay(log, "--url", url + "/other/search/?language=de", "--speed", 1000)
                .json();

        assertThat(received)
                .containsExactlyInAnyOrder(
                        "/search?q=c%2B%2B+%26+caf%C3%A9&format=json",
                        "/other/search?q=b&format=json&pageno=2&language=de");
    }

    @Test
    void exactlyTheGivenNumberOfConnectionsCarryTheRequests() throws IOException {
        var threeAtOnce = new Phaser(3);
        Set<InetSocketAddress> connections = ConcurrentHashMap.newKeySet();
        answer = exchange -> {
            connections.add(exchange.getRemoteAddress());
            threeAtOnce.arriveAndAwaitAdvance();
            return reply(exchange.getRequestHeaders().getFirst("X-Status"));
        };

        JsonNode result = replay("a\n".repeat(9), "--concurrency", 3, "--header", "X-Status: hit")
                .json();

        assertThat(connections).hasSize(3);
        assertThat(result.get("hit_rate").asDouble()).isEqualTo(100);
    }

    @Test
    void waitingForASenderCountsAsLatency() throws IOException {
        JsonNode result =
                replay("a\n".repeat(10), "--concurrency", 1, "--rate", 1e7).json();

        // All were due at the start, so the last one waited for the whole run.
        assertThat(result.at("/latency_ms/max").asDouble()
                        / 1000
                        / result.get("seconds").asDouble())
                .isBetween(0.99, 1.01);
    }

    @Test
    void schedulesSetDueTimesWhateverTheRepliesDo() {
        var log = List.of(new LoggedRequest(5_000, "a", ""), new LoggedRequest(8_000, "b", ""));

        assertThat(new ArrivalSchedule.FixedRate(4).dueNanos(log, 1, 77)).isEqualTo(250_000_000);
        assertThat(new ArrivalSchedule.LogTime(2).dueNanos(log, 1, 77)).isEqualTo(1_500_000_000);
        assertThat(new ArrivalSchedule.ClosedLoop().dueNanos(log, 1, 77)).isEqualTo(77);
    }

    @Test
    void runWithoutAnyReplyFailsAndSaysWhy() throws IOException {
        answer = exchange -> "down";

        Outcome outcome = replay("a\nb\n");

        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).contains("HTTP status 503");
    }

    @Test
    void stoppedBrokerGetsOneLine() throws IOException {
        server.stop(0);

        replay("a\n").assertOneLine(1, "nothing answers at 127.0.0.1");
    }

    @Test
    void speedNeedsTimes() throws IOException {
        replay("a\n", "--speed", 2).assertOneLine(2, "has no times");
    }

    private Outcome replay(String log, Object... flags) throws IOException {
        Path file = Files.writeString(folder.resolve("log"), log);
        return Outcome.of(Stream.concat(Stream.of("replay", file, "--url", url, "--format", "json"), Stream.of(flags))
                .toArray());
    }

    private static String reply(String... statuses) {
        List<String> resources = Stream.of(statuses)
                .map(status -> "{\"name\": \"r\", \"status\": \"" + status + "\"}")
                .toList();
        return "{\"results\": [{\"status\": \"miss\", \"resources\": []}], \"resources\": " + resources + "}";
    }
}
