package io.longpole.system;

import static io.longpole.system.BrokerRig.KEY;
import static io.longpole.system.BrokerRig.OTHER_KEY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A broker with every setting of {@code longpole.search} set. */
class AccessIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final String SEARCH = "/search?format=json&q=x";
    private static final String KEYED = "/key/" + KEY;
    private static final String APP = "https://app.example";

    private static BrokerRig rig;
    private static Http broker;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        rig = new BrokerRig(
                redis,
                folder,
                "cache: {near-cache: 0s}",
                "search: {merge: rrf, api-keys: [%s, %s], cors-origins: ['%s'], max-requests: 1, bangs: false, language-prefix: false}"
                        .formatted(KEY, OTHER_KEY, APP));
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
    void aKeyMayComeInAnyOfFiveWays() {
        assertThat(Stream.of(
                        broker.get(SEARCH, "Authorization", "bearer " + KEY),
                        broker.get(SEARCH, "Authorization", basic("anyone:" + OTHER_KEY)),
                        broker.get(SEARCH, "Authorization", basic(KEY + ":")),
                        broker.get(SEARCH, "X-API-Key", OTHER_KEY),
                        broker.get(KEYED + SEARCH)))
                .map(Reply::status)
                .containsOnly(200);
    }

    @Test
    void whatIsNearlyAKeyIsRefused() {
        assertThat(Stream.of(
                        broker.get(SEARCH, "Authorization", "Bearer " + KEY + "0"),
                        broker.get(SEARCH, "Authorization", "Bearer"),
                        broker.get(SEARCH, "Authorization", "Basic !"),
                        broker.get(SEARCH, "Authorization", basic(":")),
                        broker.get(SEARCH, "X-API-Key", KEY.substring(1)),
                        broker.get("/key/wrong" + SEARCH)))
                .map(Reply::status)
                .containsOnly(401);
        assertThat(rig.upstream.calls()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/search?q=x", "/search/stream?q=x", "/config", "/autocompleter", "/opensearch.xml"})
    void aRouteAsksForAKeyInTheWayThatBrowsersUnderstand(String path) {
        Reply reply = broker.get(path);

        assertThat(reply.status()).isEqualTo(401);
        assertThat(reply.header("WWW-Authenticate")).startsWith("Basic realm=");
        assertThat(reply.json().get("error").asText()).startsWith("a valid API key is required");
        assertThat(broker.get(KEYED + path).status()).isEqualTo(200);
    }

    @Test
    void aRedirectKeepsTheKeyInThePath() {
        assertThat(broker.get(KEYED + "?q=x").header("Location")).isEqualTo(KEYED + "/search?q=x");
        assertThat(broker.get(KEYED).header("Location")).isEqualTo(KEYED + "/");
    }

    @Test
    void aKeyReachesNoResourceLogOrMetric() throws IOException {
        broker.get(SEARCH + "1&engines=private", "Authorization", "Bearer " + KEY, "X-API-Key", KEY);
        broker.get(SEARCH + "2&engines=private", "Authorization", basic("ann:" + KEY), "X-User", "/key/" + KEY);
        for (String path : new String[] {SEARCH, "/search?q=x&format=pdf", "/nowhere", "/%zz"}) {
            assertThat(broker.getRaw(KEYED + path)).startsWith("HTTP/1.1").doesNotContain(KEY);
        }

        assertThat(rig.upstream.requests())
                .hasSize(4)
                .allSatisfy(call ->
                        assertThat(call.getAllHeaderKeys()).noneMatch(name -> name.matches("(?i)authorization|x-.*")));
        assertThat(broker.get("/q/metrics").text())
                .contains("uri=\"/key/{key}\"")
                .doesNotContain(KEY);
        assertThat(rig.service.program().err()).doesNotContain(KEY);
    }

    @Test
    void theSettingsChooseReciprocalRankFusion() {
        assertThat(broker.get(KEYED + SEARCH).json().at("/results/0/score").asDouble())
                .isEqualTo(2 / 61.0);
    }

    @Test
    void theSettingsKeepAUsersWordsFromChoosingAResourceOrALanguage() {
        broker.search("!news :de pay", "&engines=a", "X-API-Key", KEY);

        assertThat(rig.upstream.calls()).containsExactly("a");
        assertThat(rig.upstream.requests().get(0).queryParameter("q").values()).containsExactly("!news :de pay");
        assertThat(broker.get(KEYED + "/").text()).doesNotContain("<kbd>!");
    }

    @Test
    void aListedOriginMayAskWithoutAKeyAndThenReadEvenARefusal() {
        Reply preflight = preflight(APP);
        Reply refusal = broker.get(SEARCH, "Origin", APP);

        assertThat(preflight.status()).isEqualTo(204);
        assertThat(preflight.header("Access-Control-Allow-Headers")).isEqualTo("authorization");
        assertThat(Stream.of(preflight, refusal))
                .map(reply -> reply.header("Access-Control-Allow-Origin"))
                .containsOnly(APP);
        assertThat(refusal.header("Vary")).contains("Origin");
    }

    @Test
    void anotherOriginMayNot() {
        String other = APP + ".other.example";

        assertThat(preflight(other).status()).isEqualTo(403);
        assertThat(broker.get(KEYED + SEARCH, "Origin", other).header("Access-Control-Allow-Origin"))
                .isEmpty();
    }

    @Test
    void overloadIsRefusedAtOnceWhileHealthStillAnswers() {
        CountDownLatch release = rig.upstream.hold("a");
        var admitted = CompletableFuture.supplyAsync(() -> broker.get(KEYED + SEARCH));
        await().until(() -> rig.upstream.calls().contains("a"));

        Reply refused = broker.get(KEYED + SEARCH + "more");

        assertThat(refused.status()).isEqualTo(503);
        assertThat(refused.header("Retry-After")).isEqualTo("1");
        assertThat(broker.get(KEYED + "/search?q=page").text()).contains("<html", "too many searches");
        assertThat(broker.get("/healthz").text()).isEqualTo("OK");
        assertThat(broker.get("/q/health/ready").status()).isEqualTo(200);
        assertThat(broker.get("/q/metrics").text()).contains("longpole_requests_refused_total 2.0");
        release.countDown();
        assertThat(admitted.join().status()).isEqualTo(200);
        assertThat(broker.get(KEYED + SEARCH + "more").status()).isEqualTo(200);
    }

    private static Reply preflight(String origin) {
        return broker.send(
                "OPTIONS",
                "/search",
                "",
                "Origin",
                origin,
                "Access-Control-Request-Method",
                "GET",
                "Access-Control-Request-Headers",
                "authorization");
    }

    private static String basic(String pair) {
        return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    }
}
