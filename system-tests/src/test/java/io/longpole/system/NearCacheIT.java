package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.Capacity;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Hot searches, which a broker answers with recorded bytes. All that holds for other searches holds for them. */
class NearCacheIT {
    private static final String KEY = "0123456789abcdef-";
    private static final String[] ANYONE = as("anyone");

    /** The framework counts the bytes of every response that it writes itself. */
    private static final String FRAMEWORK_BYTES = "http_server_bytes_written_sum";

    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @TempDir
    static Path folder;

    private static ServiceRig rig;
    private static Http broker;

    @BeforeAll
    static void start() {
        rig = new ServiceRig(
                        redis,
                        folder,
                        "timeout: 10s",
                        "search:",
                        "  cors-origins: ['https://shop.example']",
                        "  clients:",
                        "    anyone: {key: %sanyone}".formatted(KEY),
                        "    narrow: {key: %snarrow, resources: [a]}".formatted(KEY),
                        "    hasty: {key: %shasty, rate-limit: 8/h}".formatted(KEY),
                        "    poor: {key: %spoor, budget: 0.1/month}".formatted(KEY))
                .resources("a b", "wait: 30s, timeout: 30s")
                .resources("paid", "wait: 30s, timeout: 30s, fee: 0.1, categories: [extra]")
                .resources("own", "wait: 30s, timeout: 30s, forward-headers: [X-User], categories: [extra]");
        broker = rig.start("broker").awaitReady().http();
    }

    @AfterAll
    static void stop() {
        rig.close();
    }

    @BeforeEach
    void forgetCalls() {
        rig.upstream.reset();
    }

    @Test
    void repeatedHitsPassTheFrameworkByAndAreAllCounted() {
        rig.upstream.answer("a", Upstream.titled("long ".repeat(100)));
        String http =
                "http_server_requests_seconds_count{method=\"GET\",outcome=\"SUCCESS\",status=\"200\",uri=\"/search\"";
        Reply first = makeHot("counted", "", ANYONE);
        double searches = broker.metric("longpole_requests_seconds_count");
        double requests = broker.metric(http);
        double bytes = broker.metric(FRAMEWORK_BYTES);

        for (int i = 0; i < 1_000; i++) {
            Reply reply = broker.search("counted", "", ANYONE);
            assertThat(reply.titles()).isEqualTo(first.titles());
            assertThat(reply.response().headers().map())
                    .containsOnlyKeys(first.response().headers().map().keySet());
        }

        assertThat(broker.metric(FRAMEWORK_BYTES) - bytes)
                .isLessThan(500.0 * first.text().length());
        assertThat(broker.metric("longpole_requests_seconds_count") - searches).isEqualTo(1_000);
        patiently().until(() -> broker.metric(http) - requests >= 1_000);
        String key = redis.strings("KEYS", "*:q:*").stream()
                .filter(each -> redis.call("HGET", each, "query").toString().equals("q=counted"))
                .findFirst()
                .orElseThrow();
        patiently().until(() -> redis.call("HGET", key, "frequency").toInteger() == 1_005);
    }

    @Test
    void aHotUrlStillTellsClientsAndTheirHeadersApart() {
        makeHot("apart", "", ANYONE);
        assertThat(broker.search("apart", "").status()).isEqualTo(401);
        assertThat(broker.search("apart", "", as("nobody")).status()).isEqualTo(401);
        assertThat(broker.search("apart", "", "X-API-Key", KEY + "anyone", "Origin", "https://shop.example")
                        .header("Access-Control-Allow-Origin"))
                .isEqualTo("https://shop.example");
        assertThat(broker.search("apart", "", ANYONE).header("Access-Control-Allow-Origin"))
                .isEmpty();
        assertThat(broker.search("apart", "", as("narrow")).statuses()).isEqualTo("a=hit");
        assertThat(broker.search("apart", "", ANYONE).statuses()).isEqualTo("a=hit b=hit");
        assertThat(broker.search("apart", "", "X-API-Key", KEY + "anyone", "Cache-Control", "no-cache")
                        .statuses())
                .isEqualTo("a=miss b=miss");
    }

    @Test
    void aHotSearchCountsAgainstARateLimit() {
        makeHot("limited", "", ANYONE);

        assertThat(IntStream.range(0, 10)
                        .map(i -> broker.search("limited", "", as("hasty")).status()))
                .containsExactly(200, 200, 200, 200, 200, 200, 200, 200, 429, 429);
    }

    @Test
    void hitsCostNoBudgetAndWhatABudgetLeftOutIsNotKept() {
        assertThat(makeHot("bought", "&engines=paid", as("poor")).statuses()).isEqualTo("paid=hit");
        for (int i = 0; i < 5; i++) {
            assertThat(broker.search("dear", "&engines=a,paid", as("poor")).statuses())
                    .endsWith("paid=skipped");
        }

        assertThat(broker.search("dear", "&engines=a,paid", ANYONE).statuses()).isEqualTo("a=hit paid=miss");
        assertThat(rig.upstream.calls()).containsExactly("a", "paid", "paid");
    }

    @Test
    void oneUsersHotReplyNeverReachesAnother() {
        rig.upstream.answer("own", Upstream.titled("for the first"));
        makeHot("private", "&engines=own", "X-API-Key", KEY + "anyone", "X-User", "first");
        rig.upstream.answer("own", Upstream.titled("for the second"));

        assertThat(broker.search("private", "&engines=own", "X-API-Key", KEY + "anyone", "X-User", "second")
                        .titles())
                .containsExactly("for the second");
    }

    @Test
    void aRefreshShowsAtOnceAndAPurgeOrALostEntrySoon() {
        makeHot("changing", "&engines=a", ANYONE);
        rig.upstream.answer("a", Upstream.titled("refreshed"));
        broker.search("changing", "&engines=a", "X-API-Key", KEY + "anyone", "Cache-Control", "no-cache");
        assertThat(makeHot("changing", "&engines=a", ANYONE).titles()).containsExactly("refreshed");

        rig.upstream.answer("a", Upstream.titled("purged"));
        redis.store(1, Capacity.entries(1_000))
                .purge(Optional.of("changing"), Optional.empty())
                .await()
                .atMost(Program.MAX_WAIT);
        awaitTitle("changing", "purged");

        rig.upstream.answer("a", Upstream.titled("lost"));
        makeHot("changing", "&engines=a", ANYONE);
        redis.strings("KEYS", "*:q:*").forEach(key -> redis.call("DEL", key));
        awaitTitle("changing", "lost");
    }

    @Test
    void aHotReplyIsCompressedOnlyForThoseWhoAsk() throws IOException {
        rig.upstream.answer("a", Upstream.titled("long ".repeat(100)));
        Reply plain = makeHot("zipped", "", ANYONE);

        for (int i = 0; i < 5; i++) {
            var connection = (HttpURLConnection) URI.create(broker.url() + "/search?format=json&q=zipped")
                    .toURL()
                    .openConnection();
            connection.setRequestProperty(ANYONE[0], ANYONE[1]);
            connection.setRequestProperty("Accept-Encoding", "gzip");
            var body = new GZIPInputStream(
                    new ByteArrayInputStream(connection.getInputStream().readAllBytes()));
            assertThat(Http.JSON.readTree(body).path("results"))
                    .isEqualTo(plain.json().path("results"));
        }
        assertThat(broker.search("zipped", "", ANYONE).titles()).isEqualTo(plain.titles());
    }

    @Test
    void pipelinedRequestsAreAnsweredInTheirOrder() throws IOException {
        makeHot("hot", "&engines=a", ANYONE);
        CountDownLatch release = rig.upstream.hold("b");
        String request = "GET /search?format=json&q=%s HTTP/1.1\r\nHost: 127.0.0.1:" + broker.port() + "\r\nX-API-Key: "
                + KEY + "anyone\r\n%s\r\n";
        String hot = request.formatted("hot&engines=a", "");

        try (var socket = new Socket(InetAddress.getLoopbackAddress(), broker.port())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream()
                    .write((hot
                                    + hot
                                    + request.formatted("slow&engines=b", "")
                                    + hot
                                    + request.formatted("last&engines=a", "Connection: close\r\n"))
                            .getBytes(UTF_8));
            patiently().until(() -> rig.upstream.calls().contains("b"));
            release.countDown();

            assertThat(Pattern.compile("\"query\":\"(\\w+)\"")
                            .matcher(new String(socket.getInputStream().readAllBytes(), UTF_8))
                            .results()
                            .map(found -> found.group(1)))
                    .containsExactly("hot", "hot", "slow", "hot", "last");
        }
    }

    /** Searches five times, and gives the last reply. */
    private static Reply makeHot(String query, String more, String... headers) {
        IntStream.range(0, 4).forEach(i -> broker.search(query, more, headers));
        Reply reply = broker.search(query, more, headers);
        assertThat(reply.header("Cache-Status")).endsWith("detail=near");
        return reply;
    }

    private static void awaitTitle(String query, String title) {
        patiently()
                .until(() -> broker.search(query, "&engines=a", ANYONE).titles().contains(title));
    }

    private static String[] as(String client) {
        return new String[] {"X-API-Key", KEY + client};
    }
}
