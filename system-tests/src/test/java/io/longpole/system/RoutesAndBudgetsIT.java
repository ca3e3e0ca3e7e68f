package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.badRequest;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.longpole.system.Installation.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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
import org.junit.jupiter.params.provider.ValueSource;

/** Two brokers and a manager. Each test has clients and queries of its own, since nothing makes them forget a spend. */
class RoutesAndBudgetsIT {
    private static final String[] TOKEN = {"Authorization", "Bearer token"};
    private static final String PATIENT = "wait: 30s, timeout: 30s";

    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @TempDir
    static Path folder;

    private static ServiceRig rig;
    private static List<Http> brokers;
    private static Http manager;

    @BeforeAll
    static void start() {
        rig = new ServiceRig(
                        redis,
                        folder,
                        "timeout: 10s",
                        "admin-token: token",
                        "request-log: {file: requests.jsonl}",
                        "routes: {thrifty: {tiers: [[a, b], [paid]]}, quick: {tiers: [[a, b]], quorum: 1}}",
                        "search:",
                        "  api-keys: [%s]".formatted(keyOf("nameless")),
                        "  clients:",
                        client("routed", "route: thrifty"),
                        client("crowd", "budget: 0.7/day"),
                        client("flushed", "budget: 0.3/month"),
                        client("narrow", "resources: [a]"),
                        client("hasty", "rate-limit: 3/h"))
                .resources("a b", PATIENT)
                .resources("paid", PATIENT + ", fee: 0.1")
                .resources("capped", PATIENT + ", fee: 0.1, budget: 0.2/month, categories: [extra]");
        List<Service> services =
                Stream.of("broker", "broker", "manager").map(rig::start).toList();
        brokers = services.subList(0, 2).stream()
                .map(service -> service.awaitReady().http())
                .toList();
        manager = services.get(2).awaitReady().http();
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
    void aRoutePaysOnlyWhenItsFirstTierFallsShort() {
        Reply enough = search("routed", "plenty", "");
        rig.upstream.answer("a", okJson("{\"items\": []}"));
        rig.upstream.answer("b", badRequest());
        Reply thin = search("routed", "scarce", "");

        assertThat(enough.statuses()).isEqualTo("a=miss b=miss paid=skipped");
        assertThat(enough.json().at("/resources/2/reason").asText()).isEqualTo("not needed");
        assertThat(enough.reasons()).isEmpty();
        assertThat(search("routed", "plenty", "").header("Cache-Status")).startsWith("Longpole; hit");
        assertThat(thin.statuses()).isEqualTo("a=miss b=error paid=miss");
        assertThat(search("routed", "scarce", "").statuses()).isEqualTo("a=hit b=skipped paid=hit");
        assertThat(rig.upstream.calls()).containsExactly("a", "a", "b", "b", "paid");
        assertThat(search("routed", "x", "&route=nope").text()).contains("route must be one of thrifty, quick");
        patiently()
                .untilAsserted(() -> assertThat(Files.readAllLines(folder.resolve("requests.jsonl")))
                        .anyMatch(line -> line.contains("\"route\":\"thrifty\",\"client\":\"routed\"")
                                && line.contains("\"name\":\"paid\",\"status\":\"miss\",\"tier\":2,\"quorum\":1")));
    }

    @Test
    void aQuorumLeavesAtOnceWhileAStreamShowsTheLateAnswerToo() throws IOException {
        CountDownLatch release = rig.upstream.hold("b");
        Reply quick = search("nameless", "hurry", "&route=quick");
        var events = new ArrayList<String>();
        URL stream = URI.create(
                        brokers.get(0).url() + "/key/" + keyOf("nameless") + "/search/stream?q=flow&route=quick")
                .toURL();
        try (var lines = new BufferedReader(new InputStreamReader(stream.openStream(), UTF_8))) {
            lines.lines().filter(line -> line.startsWith("data: ")).forEach(line -> {
                events.add(line);
                if (line.contains("own.example/a")) {
                    release.countDown();
                }
            });
        }

        assertThat(quick.statuses()).isEqualTo("a=miss b=late");
        assertThat(quick.reasons()).isEmpty();
        assertThat(events.get(events.size() - 1)).contains("own.example/b");
        patiently()
                .untilAsserted(() -> assertThat(
                                search("nameless", "hurry", "&route=quick").statuses())
                        .isEqualTo("a=hit b=hit"));
    }

    @Test
    void aCrowdOnTwoBrokersSpendsTheBudgetAndNoMore() {
        List<CompletableFuture<Reply>> replies = IntStream.range(0, 40)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> brokers.get(i % 2)
                                .search("crowd " + i / 2, "&engines=a,paid", "X-API-Key", keyOf("crowd")),
                        task -> new Thread(task).start()))
                .toList();

        assertThat(replies).map(reply -> reply.join().titles()).allMatch(titles -> !titles.isEmpty());
        assertThat(rig.upstream.calls()).filteredOn("paid"::equals).hasSize(7);
        assertThat(search("crowd", "one more", "&engines=paid")
                        .json()
                        .at("/resources/0/reason")
                        .asText())
                .isEqualTo("the client's budget for the day is spent");
        JsonNode spend = manager.get("/api/spend", TOKEN).json().at("/clients/crowd");
        assertThat(Stream.of("spent", "budget", "period"))
                .map(field -> spend.get(field).asText())
                .containsExactly("0.7", "0.7", "day");
        assertThat(manager.metric("longpole_client_spent{client=\"crowd\"")).isEqualTo(0.7);
    }

    @Test
    void aResourcesBudgetHoldsForEveryKeyAndHitsCountAsSaved() {
        List<String> statuses = Stream.of("one", "two", "three", "one")
                .map(query -> search("nameless", query, "&engines=capped").statuses())
                .toList();

        assertThat(statuses).containsExactly("capped=miss", "capped=miss", "capped=skipped", "capped=hit");
        assertThat(brokers.get(0)
                        .get("/key/" + keyOf("nameless") + "/search?q=!capped+four")
                        .text())
                .contains("Not asked: capped (the resource&#39;s budget for the month is spent)");
        patiently()
                .untilAsserted(
                        () -> assertThat(manager.get("/api/spend", TOKEN).json().at("/resources/capped"))
                                .hasToString("{\"spent\":0.2,\"saved\":0.1,\"budget\":0.2,\"period\":\"month\"}"));
    }

    @Test
    void aFlushHandsOutNothingAgain() {
        Stream.of("one", "two").forEach(query -> search("flushed", query, "&engines=paid"));

        redis.call("FLUSHALL");

        IntStream.range(0, 4)
                .forEach(i -> brokers.get(1).search("after " + i, "&engines=paid", "X-API-Key", keyOf("flushed")));
        assertThat(rig.upstream.calls()).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "q=kite",
                "q=kite&engines=a,paid",
                "q=!paid+kite",
                "q=kite&categories=extra",
                "q=kite&route=thrifty"
            })
    void nothingGetsAClientAnotherResource(String parameters) {
        search("nameless", "kite", "&engines=paid,b");
        rig.upstream.reset();

        for (String path : List.of("/search?format=json&", "/search?format=rss&", "/search?", "/search/stream?")) {
            Reply reply = brokers.get(0).get(path + parameters, "Authorization", "Bearer " + keyOf("narrow"));

            assertThat(reply.status()).isEqualTo(200);
            assertThat(reply.text()).doesNotContain("own.example/paid", "own.example/b", "own.example/capped");
        }
        assertThat(rig.upstream.calls()).isSubsetOf("a");
        assertThat(brokers.get(0)
                        .get("/config", "X-API-Key", keyOf("narrow"))
                        .json()
                        .findValuesAsText("name"))
                .containsExactly("a");
    }

    @Test
    void aClientsRateHoldsAcrossBrokersAndForHits() {
        List<Reply> replies = IntStream.range(0, 5)
                .mapToObj(i -> brokers.get(i % 2).search("again", "&engines=a", "X-API-Key", keyOf("hasty")))
                .toList();

        assertThat(replies).map(Reply::status).containsExactly(200, 200, 200, 429, 429);
        assertThat(Integer.parseInt(replies.get(4).header("Retry-After"))).isBetween(3_000, 3_600);
        assertThat(search("nameless", "again", "&engines=a").status()).isEqualTo(200);
        assertThat(brokers.get(0).search("again", "").status()).isEqualTo(401);
    }

    @Test
    void theManagerTellsWhatEachResourceAloneSupplied() {
        search("nameless", "shares", "&engines=a,b");

        patiently()
                .untilAsserted(() -> assertThat(manager.get("/api/activity", TOKEN)
                                .json()
                                .at("/resources/1/unique_share")
                                .asDouble())
                        .isStrictlyBetween(0.0, 50.0));
    }

    private static Reply search(String client, String query, String more) {
        return brokers.get(0).search(query, more, "X-API-Key", keyOf(client));
    }

    private static String client(String name, String limits) {
        return "    %s: {key: %s, %s}".formatted(name, keyOf(name), limits);
    }

    private static String keyOf(String client) {
        return client + "-0123456789abcdef";
    }
}
