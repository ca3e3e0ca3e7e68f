package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.temporaryRedirect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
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

/** Two brokers on one Redis, in front of WireMock. The second has a near cache, and another mapping for "remapped". */
class BrokerIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final String ABC = "&engines=a,b,c";
    private static final String PATIENT = "wait: 30s, timeout: 30s, retries: 0";

    private static Upstream upstream;
    private static ServiceRig rig;
    private static Service brokerService;
    private static Http broker;
    private static Http other;

    @BeforeAll
    static void start(@TempDir Path folder) {
        rig = new ServiceRig(redis, folder, "timeout: 10s", "cache: {near-cache: 0s}")
                .resources("a b c remapped flaky picky broken", PATIENT)
                .resources("slow", "wait: 50ms, timeout: 30s")
                .resources("hung", "wait: 200ms, timeout: 200ms")
                .resources("brief", PATIENT + ", ttl: 300ms");
        upstream = rig.upstream;
        brokerService = rig.start("broker");
        Service otherService = rig.start(
                "broker",
                Map.of(
                        "LONGPOLE_CACHE_NEAR_CACHE",
                        "1m",
                        "LONGPOLE_RESOURCES_REMAPPED_FIELDS_TITLE",
                        "Title: {/name}"));
        broker = brokerService.awaitReady().http();
        other = otherService.awaitReady().http();
    }

    @AfterAll
    static void stop() {
        rig.close();
    }

    @BeforeEach
    void forget() {
        upstream.reset();
        redis.call("FLUSHALL");
    }

    @Test
    void aMissCallsEachResourceOnceAndAFullHitOnAnyBrokerCallsNone() {
        Reply miss = broker.search("full hit", ABC);
        assertThat(upstream.calls()).containsExactly("a", "b", "c");

        Reply hit = other.search("  full\thit ", ABC);

        assertThat(upstream.calls()).containsExactly("a", "b", "c");
        assertThat(miss.statuses()).isEqualTo("a=miss b=miss c=miss");
        assertThat(miss.header("Cache-Status")).isEqualTo("Longpole; fwd=miss; stored");
        assertThat(hit.statuses()).isEqualTo("a=hit b=hit c=hit");
        assertThat(hit.header("Cache-Status")).matches("Longpole; hit; ttl=3[56]\\d\\d");
        assertThat(hit.json().get("results")).hasSize(4).isEqualTo(miss.json().get("results"));
    }

    @Test
    void aPartialHitCallsJustTheMissingResources() {
        broker.search("partial", "&engines=b");
        upstream.reset();

        Reply reply = broker.search("partial", ABC);

        assertThat(upstream.calls()).containsExactly("a", "c");
        assertThat(reply.statuses()).isEqualTo("a=miss b=hit c=miss");
        assertThat(reply.header("Cache-Status")).isEqualTo("Longpole; fwd=partial; stored");
    }

    @Test
    void aMissHasAllItsCallsInFlightAtOnce() {
        var allArrived = new CountDownLatch(3);
        var sawTheOthers = new CopyOnWriteArrayList<Boolean>();
        upstream.beforeAnswer(resource -> {
            allArrived.countDown();
            sawTheOthers.add(Upstream.pass(allArrived));
        });

        assertThat(broker.search("parallel", ABC).statuses()).isEqualTo("a=miss b=miss c=miss");
        assertThat(sawTheOthers).containsExactly(true, true, true);
    }

    @Test
    void theReplyHasSearxngsForm() throws IOException {
        var reply = broker.search("form", "&engines=a,b").json();

        assertThat(reply.fieldNames())
                .toIterable()
                .containsExactly(
                        "query",
                        "number_of_results",
                        "results",
                        "answers",
                        "corrections",
                        "infoboxes",
                        "suggestions",
                        "unresponsive_engines",
                        "resources");
        assertThat(reply.at("/results/0")).isEqualTo(Http.JSON.readTree("""
                {"url": "https://shared.example/", "title": "Found by all", "content": "", "engine": "a",
                 "engines": ["a", "b"], "positions": [1, 1], "score": 4.0, "category": "general",
                 "template": "default.html", "parsed_url": ["https", "shared.example", "/", "", "", ""],
                 "img_src": "", "thumbnail": "", "publishedDate": null}"""));
        assertThat(reply.at("/resources/0").fieldNames())
                .toIterable()
                .containsExactly("name", "status", "took_ms", "age_s");
    }

    @Test
    void lateAnswerIsCachedForTheNextRequest() {
        CountDownLatch release = upstream.hold("slow");
        Reply early = broker.search("late", "&engines=a,slow");
        assertThat(early.statuses()).isEqualTo("a=miss slow=timeout");
        assertThat(early.json().get("unresponsive_engines")).hasToString("[[\"slow\",\"timeout\"]]");

        release.countDown();
        await().until(() -> redis.countEntries() == 2);

        assertThat(broker.search("late", "&engines=a,slow").statuses()).isEqualTo("a=hit slow=hit");
        assertThat(upstream.calls()).containsExactly("a", "slow");
    }

    @Test
    void aCallEndsAtItsTimeoutAndTheNextRequestTriesAgain() {
        CountDownLatch release = upstream.hold("hung");

        await().until(() -> broker.search("hang", "&engines=hung").statuses().equals("hung=timeout")
                && upstream.calls().size() >= 2);

        assertThat(redis.countEntries()).isZero();
        release.countDown();
    }

    @Test
    void concurrentMissesShareOneCall() {
        CountDownLatch release = upstream.hold("a");
        var leader = CompletableFuture.supplyAsync(() -> broker.search("crowd", "&engines=a"));
        await().until(() -> upstream.calls().size() == 1);
        // Its call to b shows that the second request has looked for a, and found it under way.
        var follower = CompletableFuture.supplyAsync(
                () -> broker.search("crowd", "&engines=a,b"), task -> new Thread(task).start());
        await().until(() -> upstream.calls().size() == 2);

        release.countDown();

        assertThat(leader.join().statuses()).isEqualTo("a=miss");
        assertThat(follower.join().statuses()).isEqualTo("a=collapsed b=miss");
        assertThat(upstream.calls()).containsExactly("a", "b");
    }

    static Stream<Arguments> failures() {
        return Stream.of(
                Arguments.of(status(500), "HTTP 500"),
                Arguments.of(ok("<html>Are you a robot?</html>"), "the reply is not valid JSON"),
                Arguments.of(okJson("{\"hits\": []}"), "the reply has no array at /items"),
                Arguments.of(okJson("{\"items\": []}" + " ".repeat(5 << 20)), "the reply is over 5 MB"),
                Arguments.of(aResponse().withFault(Fault.EMPTY_RESPONSE), "the connection was closed early"),
                Arguments.of(temporaryRedirect("https://localhost:" + broker.port()), "redirected to another host"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("failures")
    void aFailureIsReportedAndNeverCached(ResponseDefinitionBuilder failure, String reason) {
        // Enough successes to keep the breaker closed.
        IntStream.range(0, 2).forEach(i -> broker.search("warm " + i, "&engines=flaky"));
        upstream.answer("flaky", failure);

        Reply failed = broker.search("fails", "&engines=a,flaky");
        upstream.reset();

        assertThat(failed.statuses()).isEqualTo("a=miss flaky=error");
        assertThat(failed.json().at("/unresponsive_engines/0/1").asText()).isEqualTo(reason);
        assertThat(failed.json().get("results")).hasSize(2);
        assertThat(broker.search("fails", "&engines=a,flaky").statuses()).isEqualTo("a=hit flaky=miss");
    }

    @Test
    void aRedirectOnTheSameHostIsFollowed() {
        upstream.answer("a", temporaryRedirect("/moved?q=x"));

        assertThat(broker.search("moved", "&engines=a").text()).contains("https://own.example/moved");
    }

    @Test
    void aBreakerSuspendsOnlyItsOwnResourceAndNotForRefusedQueries() {
        upstream.answer("broken", status(503));
        upstream.answer("picky", status(400));
        var statuses = new ArrayList<String>();

        for (int i = 0; i < 11; i++) {
            statuses.add(
                    broker.search("breaker " + i, "&engines=a,picky,broken").statuses());
        }

        assertThat(statuses.subList(0, 10)).containsOnly("a=miss picky=error broken=error");
        assertThat(statuses.get(10)).isEqualTo("a=miss picky=error broken=suspended");
        assertThat(upstream.calls()).filteredOn("broken"::equals).hasSize(10);
    }

    @Test
    void whatReachesAResourceIsPartOfTheKeyAndNothingElseIs() {
        Stream.of("", "&pageno=2", "&language=de").forEach(more -> broker.search("key", "&engines=a" + more));
        broker.search("KEY", "&engines=a");
        assertThat(upstream.calls()).hasSize(4);

        Stream.of("&pageno=1", "&language=all", "&language=DE", "&safesearch=2", "&time_range=", "&unknown=%FF")
                .forEach(more -> broker.search("key", "&engines=a" + more));

        assertThat(upstream.calls()).hasSize(4);
    }

    @Test
    void anEntryIsTiedToTheMappingThatMadeIt() {
        broker.search("mapping", "&engines=a,remapped");

        assertThat(other.search("mapping", "&engines=a,remapped").statuses()).isEqualTo("a=hit remapped=miss");
    }

    @Test
    void anExpiredEntryIsFetchedAgainEvenFromTheNearCache() {
        other.search("expiry", "&engines=a,brief");

        await().until(() ->
                other.search("expiry", "&engines=a,brief").statuses().equals("a=hit brief=miss"));
    }

    @Test
    void aNearHitNeedsNoEntryInRedisButIsStillReported() {
        other.search("near", ABC);
        redis.call("FLUSHALL");

        Reply reply = other.search("near", ABC);

        assertThat(reply.header("Cache-Status")).endsWith("; detail=near");
        assertThat(upstream.calls()).hasSize(3);
        await().until(() -> redis.call("XLEN", "lp:{0}:events").toInteger() == 1);
    }

    @Test
    void everyHitOfAHotQueryAddsToItsFrequency() {
        for (int i = 0; i < 50; i++) {
            broker.search("hot", ABC);
            other.search("hot", ABC);
        }

        await().until(() -> redis.call("HGET", onlyQueryKey(), "frequency").toInteger() == 100);
    }

    @Test
    void anEntryThatAnEarlierReleaseStoredAsJsonIsStillAHit() {
        broker.search("upgrade", "&engines=a");
        redis.call("HSET", onlyQueryKey(), "b:a", "[[\"https://old.example/\",\"Café \\\"1\\\"\",\"Text\",\"\",\"\"]]");

        Reply reply = other.search("upgrade", "&engines=a");

        assertThat(reply.statuses()).isEqualTo("a=hit");
        assertThat(reply.json().at("/results/0/title").asText()).isEqualTo("Café \"1\"");
    }

    private static String onlyQueryKey() {
        return redis.strings("KEYS", "lp:{0}:q:*").get(0);
    }

    @Test
    void aClientCanPassTheCacheBy() {
        broker.search("bypass", "&engines=a", "Cache-Control", "no-store");
        assertThat(redis.countEntries()).isZero();
        broker.search("bypass", "&engines=a");

        Reply fresh = broker.search("bypass", "&engines=a", "Cache-Control", "no-cache");

        assertThat(fresh.header("Cache-Status")).isEqualTo("Longpole; fwd=request; stored");
        assertThat(upstream.calls()).hasSize(3);
    }

    @Test
    void aQueryReachesTheResourceAsText() {
        String query = "a&page=9 #{page} 100% \"b\"; c+d/../$1 猫 😀";

        Reply reply = broker.search(query, "&engines=a");

        assertThat(reply.json().get("query").asText()).isEqualTo(query);
        assertThat(upstream.requests().get(0).queryParameter("q").values()).containsExactly(query);
        assertThat(upstream.requests().get(0).queryParameter("page").values()).containsExactly("1");
        assertThat(broker.get("/search?format=json&engines=a&q=x;y")
                        .json()
                        .get("query")
                        .asText())
                .isEqualTo("x;y");
    }

    @Test
    void charactersThatBrowsersLeaveUnescapedAreText() throws IOException {
        assertThat(broker.getRaw("/search?format=json&engines=a&q=a|b^{c}&x=%zz"))
                .contains("\"query\":\"a|b^{c}\"");
    }

    @Test
    void aStrayPercentSignIsTextInAUrlAndInAForm() throws IOException {
        String url = broker.getRaw("/search?format=json&engines=a&q=85%+dark+rye+100%");
        Reply form = post("q=85%+dark+rye+100%&format=json&engines=a");

        assertThat(url).contains("\"query\":\"85% dark rye 100%\"");
        assertThat(form.statuses()).isEqualTo("a=hit");
        assertThat(upstream.requests().get(0).queryParameter("q").values()).containsExactly("85% dark rye 100%");
        assertThat(broker.getRaw("/?q=85%+dark%21")).contains(": /search?q=85%25+dark%21\r\n");
        assertThat(brokerService.program().err()).doesNotContain("dark");
    }

    @Test
    void aBodyFullOfCombiningMarksIsRefusedInEveryFormat() {
        String marks = "q=e" + "\u0300".repeat(16_000) + "\u0323".repeat(16_000);

        assertThat(Stream.of(post(marks + "&format=json"), post(marks))).allSatisfy(reply -> {
            assertThat(reply.status()).isEqualTo(400);
            assertThat(reply.text()).contains("q is longer than 2,000 characters");
        });
    }

    private static Reply post(String form) {
        return broker.send("POST", "/search", form, "Content-Type", "application/x-www-form-urlencoded");
    }

    @Test
    void aPostTakesAFormOrJustItsUrl() {
        Reply form = broker.send(
                "POST",
                "/search?engines=a",
                "q=caf%C3%A9+thé&format=json",
                "Content-Type",
                "application/x-www-form-urlencoded");
        Reply bare = broker.send(
                "POST", "/search?engines=a&format=json&q=caf%C3%A9+th%C3%A9", "", "Content-Type", "application/json");

        assertThat(form.json().get("query").asText()).isEqualTo("café thé");
        assertThat(bare.statuses()).isEqualTo("a=hit");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            format=json                        | q is required
            format=json&q=+%09                 | q is required
            format=json&q=caf%E9               | q must be percent-encoded UTF-8
            q=x&format=pdf                     | format must be
            format=json&q=x&pageno=0           | pageno must be a whole number from 1
            format=json&q=x&pageno=99999999999 | pageno must be a whole number from 1
            format=json&q=x&safesearch=3       | safesearch must be a whole number from 0 to 2
            format=json&q=x&language=a%0Ab     | language must be
            format=json&q=x&time_range=decade  | time_range must be one of day, week, month, year
            format=json&q=x&timeout_limit=NaN  | timeout_limit must be a number of seconds
            """)
    void aBadParameterGetsA400ThatSaysWhy(String parameters, String why) {
        Reply reply = broker.get("/search?" + parameters);

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.json().get("error").asText()).startsWith(why);
        assertThat(upstream.calls()).isEmpty();
    }

    @Test
    void aQueryMayHaveTwoThousandCharactersAndNoMore() {
        assertThat(broker.search("😀".repeat(2_000), "&engines=a").status()).isEqualTo(200);

        Reply reply = broker.search("😀".repeat(2_001), "&engines=a");

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.json().get("error").asText()).isEqualTo("q is longer than 2,000 characters");
    }

    @Test
    void withoutRedisTheResourcesStillAnswerAndTheCacheReturnsWithIt() throws IOException {
        redis.stop();
        try {
            assertThat(broker.search("outage", ABC).statuses()).isEqualTo("a=miss b=miss c=miss");
            assertThat(broker.get("/healthz").text()).isEqualTo("OK");
        } finally {
            redis.start();
        }
        await().until(() -> broker.search("outage", ABC).statuses().equals("a=hit b=hit c=hit"));
    }

    @Test
    void queryTextStaysOutOfLogsAndMetrics() {
        upstream.answer("a", status(404));
        broker.search("confidential", ABC);

        assertThat(broker.get("/q/metrics").text())
                .contains("longpole_reports_dropped")
                .doesNotContain("confidential");
        assertThat(brokerService.program().err()).doesNotContain("confidential");
    }
}
