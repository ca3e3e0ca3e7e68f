package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sixty replies of 5 MB at once, to a broker whose heap could not hold even their bytes. */
class LargeRepliesIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final int SEARCHES = 60;
    private static final byte[] WITH_EMBEDDINGS = hits(IntStream.range(0, 10)
            .mapToObj(i -> "{\"_source\": {\"vector\": [" + "-0.12345,".repeat(57_000)
                    + "1], \"url\": \"https://a.example/" + i + "\"}}")
            .collect(joining(",")));

    private static final ExecutorService threads = Executors.newCachedThreadPool();
    private static final CountDownLatch slowMayAnswer = new CountDownLatch(1);
    private static HttpServer upstream;
    private static Service broker;
    private static volatile CountDownLatch allAsked;
    private static volatile Answer answer;

    private interface Answer {
        void send(HttpExchange exchange) throws IOException;
    }

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        upstream = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 2 * SEARCHES);
        upstream.setExecutor(threads);
        upstream.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().readAllBytes();
                allAsked.countDown();
                Upstream.pass(allAsked);
                answer.send(exchange);
            }
        });
        upstream.createContext("/slow", exchange -> {
            try (exchange) {
                Upstream.pass(slowMayAnswer);
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(hits(""));
            }
        });
        upstream.start();
        Path settings = Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  redis: {url: "%s", timeout: 30s}
                  resources:
                    docs: {type: elasticsearch, url: "http://127.0.0.1:%d/docs", wait: 100s}
                    slow: {type: elasticsearch, url: "http://127.0.0.1:%<d/slow", wait: 100s, categories: [slow]}
                """.formatted(
                        redis.url(), upstream.getAddress().getPort()));
        // Any smaller, and the broker would not let sixty replies of one resource wait for memory.
        broker = Service.start("broker", settings, Map.of("JAVA_TOOL_OPTIONS", "-Xmx280m"))
                .awaitReady();
    }

    @AfterAll
    static void stop() {
        broker.close();
        upstream.stop(0);
        threads.shutdownNow();
    }

    @ParameterizedTest(name = "chunked: {0}")
    @ValueSource(booleans = {false, true})
    void hitsWithEmbeddingsAreAllAnswered(boolean isChunked) {
        answer = exchange -> {
            exchange.sendResponseHeaders(200, isChunked ? 0 : WITH_EMBEDDINGS.length);
            exchange.getResponseBody().write(WITH_EMBEDDINGS);
        };

        assertThat(searchAtOnce("chunked " + isChunked))
                .allSatisfy(reply -> assertThat(reply.titles()).as(reply.text()).hasSize(10));
    }

    @Test
    void aLittleGzipOfVeryManyObjectsFailsOnlyItsSearch() throws IOException {
        answerZipped(hits("{},".repeat(1_700_000) + "{}"));

        assertThat(searchAtOnce("empty objects"))
                .flatMap(Reply::reasons)
                .hasSize(SEARCHES)
                .containsOnly("fields.url gives no http or https URL for any result");
    }

    @Test
    void searchesThatHoldMoreResultsThanThereIsRoomForStopWaiting() throws IOException {
        answerZipped(hits(IntStream.range(0, 100)
                .mapToObj(i -> "{\"_source\": {\"url\": \"https://a.example/%d\", \"body\": \"%s\"}}"
                        .formatted(i, "語".repeat(4_000)))
                .collect(joining(","))));

        List<CompletableFuture<Reply>> replies = startSearches("long results", "&engines=docs,slow");
        Installation.patiently()
                .until(() -> replies.stream().filter(CompletableFuture::isDone).count() >= SEARCHES / 2);
        slowMayAnswer.countDown();

        assertThat(replies)
                .map(reply ->
                        reply.join().statuses() + " " + reply.join().titles().size())
                .containsOnly("docs=miss slow=timeout 100", "docs=miss slow=miss 100");
    }

    private static void answerZipped(byte[] body) throws IOException {
        var zipped = new ByteArrayOutputStream();
        try (var zipping = new GZIPOutputStream(zipped)) {
            zipping.write(body);
        }
        answer = exchange -> {
            exchange.getResponseHeaders().add("Content-Encoding", "gzip");
            exchange.sendResponseHeaders(200, zipped.size());
            exchange.getResponseBody().write(zipped.toByteArray());
        };
    }

    private static List<Reply> searchAtOnce(String words) {
        return startSearches(words, "").stream().map(CompletableFuture::join).toList();
    }

    private static List<CompletableFuture<Reply>> startSearches(String words, String more) {
        allAsked = new CountDownLatch(SEARCHES);
        return IntStream.range(0, SEARCHES)
                .mapToObj(i -> broker.http().searchSoon(words + " " + i, more))
                .toList();
    }

    private static byte[] hits(String list) {
        return ("{\"hits\": {\"hits\": [" + list + "]}}").getBytes(UTF_8);
    }
}
