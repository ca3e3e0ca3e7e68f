package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.temporaryRedirect;
import static io.longpole.system.Installation.AS_ADMIN;
import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.io.IOException;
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
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whom a failure holds back, on two brokers, and what an operator can see and do about it. */
class SuspensionsIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final ResponseDefinitionBuilder SLOW_DOWN = status(429).withHeader("Retry-After", "3600");

    private static Upstream upstream;
    private static ServiceRig rig;
    private static Service brokerService;
    private static Http broker;
    private static Http other;
    private static Http manager;
    private static int searches;

    @BeforeAll
    static void start(@TempDir Path folder) {
        rig = new ServiceRig(
                        redis,
                        folder,
                        "timeout: 30s, shards: 2",
                        "admin-token: token",
                        "cache: {near-cache: 0s, key-secret: sixteen-characters-or-more}")
                .resources("web", "wait: 60s, retries: 0")
                .resources("paid", "wait: 60s, fee: 0.01, api-key: spent")
                .resources("mail", "wait: 60s, forward-headers: [Authorization]");
        upstream = rig.upstream;
        brokerService = rig.start("broker");
        Service otherService = rig.start("broker");
        Service managerService = rig.start("manager");
        broker = brokerService.awaitReady().http();
        other = otherService.awaitReady().http();
        manager = managerService.awaitReady().http();
    }

    @AfterAll
    static void stop() {
        rig.close();
    }

    @BeforeEach
    void forget() {
        upstream.reset();
        Stream.of("web", "paid", "mail").forEach(SuspensionsIT::lift);
    }

    static Stream<ResponseDefinitionBuilder> failuresThatAQueryCanCause() {
        return Stream.of(
                temporaryRedirect("https://elsewhere.invalid/?q=cats"),
                okJson("{\"items\": [{\"name\": \"No link\"}]}"),
                ok("<html>Blocked</html>"),
                status(403));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("failuresThatAQueryCanCause")
    void aFailureThatAQueryCanCauseFailsOnlyThatSearch(ResponseDefinitionBuilder failure) {
        upstream.answer("web", failure);

        assertThat(IntStream.range(0, 12).mapToObj(i -> search(broker, "web").statuses()))
                .containsOnly("web=error");
        assertThat(suspensions()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"429, rate_limited", "503, failing"})
    void oneUsersLimitHoldsBackThatUserOnEveryBrokerUntilItIsLifted(int status, String cause) {
        upstream.answerInTurn("mail", status(status).withHeader("Retry-After", "3600"));

        assertThat(searchAs("first", broker)).isEqualTo("mail=error");

        assertThat(searchAs("first", broker)).isEqualTo("mail=suspended");
        assertThat(searchAs("first", other)).isEqualTo("mail=suspended");
        assertThat(searchAs("second", broker)).isEqualTo("mail=miss");
        assertThat(search(other, "mail").statuses()).isEqualTo("mail=miss");
        assertThat(summary()).containsExactly("mail 1 " + cause + " HTTP " + status);
        assertThat(redis.strings("KEYS", "*suspen*")).isNotEmpty().noneMatch(key -> key.contains("first"));

        assertThat(lift("mail").json().get("lifted").asInt()).isOne();
        assertThat(List.of(searchAs("first", broker), searchAs("first", other))).containsOnly("mail=miss");
    }

    @Test
    void aClientWithoutCredentialsCannotShutOutThoseWhoHaveThem() {
        upstream.answerInTurn("mail", SLOW_DOWN);

        search(broker, "mail");

        assertThat(search(other, "mail").statuses()).isEqualTo("mail=suspended");
        assertThat(searchAs("third", other)).isEqualTo("mail=miss");
    }

    @Test
    void aSpentQuotaIsNamedAndANewKeyEndsItsSuspension() {
        upstream.answerInTurn("paid", status(400).withBody("{\"message\": \"Not enough credits\"}"));

        assertThat(search(broker, "paid").reasons()).containsExactly("HTTP 400: out of credit or quota");

        assertThat(search(other, "paid").statuses()).isEqualTo("paid=suspended");
        assertThat(summary()).containsExactly("paid null out_of_credit HTTP 400: out of credit or quota");
        assertThat(suspensions().at("/0/seconds_left").asInt()).isBetween(200, 300);
        try (Service rekeyed = rig.start("broker", Map.of("LONGPOLE_RESOURCES_PAID_API_KEY", "new"))) {
            assertThat(search(rekeyed.awaitReady().http(), "paid").statuses()).isEqualTo("paid=miss");
            patiently().until(() -> suspensions().isEmpty());
        }
    }

    @Test
    void repeatedFailuresAreShownWithTheirCauseAndLiftingClosesTheBreaker() {
        upstream.answer("web", status(500));
        patiently().until(() -> search(broker, "web").statuses().equals("web=suspended"));

        assertThat(summary()).containsExactly("web null failing HTTP 500");
        assertThat(brokerService.program().err()).contains("HTTP 500");
        upstream.reset();
        lift("web");

        assertThat(search(broker, "web").statuses()).isEqualTo("web=miss");
    }

    @Test
    void aSuspensionThatBeganWithoutRedisIsSharedOnceThatIsBack() {
        upstream.answerInTurn("paid", status(402));
        redis.call("ACL", "SETUSER", "default", "-evalsha", "-eval");
        try {
            assertThat(search(broker, "paid").statuses()).isEqualTo("paid=error");
            // The reply does not wait for the attempt to share it, so Redis stays away until that has failed too.
            double failures = broker.metric("longpole_redis_failures_total");
            patiently().until(() -> broker.metric("longpole_redis_failures_total") >= failures + 2);
            assertThat(redis.strings("KEYS", "*suspen*")).isEmpty();
        } finally {
            redis.call("ACL", "SETUSER", "default", "+@all");
        }

        patiently().ignoreExceptions().until(() -> suspensions().size() == 1);
        // Until both shards have it, the broker goes on announcing it, which would undo the lift.
        patiently().until(() -> redis.strings("KEYS", "*:suspended:paid").size() == 2);
        lift("paid");

        patiently().until(() -> search(broker, "paid").statuses().equals("paid=miss"));
    }

    @Test
    void aSuspensionThatAnEarlierReleaseBeganHoldsAndCanBeLifted() {
        IntStream.range(0, 2)
                .forEach(shard ->
                        redis.call("SET", "lp:{" + shard + "}:suspended:web", "suspended after HTTP 429", "EX", 600));

        assertThat(search(broker, "web").reasons()).containsExactly("suspended after HTTP 429");
        assertThat(lift("web").json().get("lifted").asInt()).isOne();
        assertThat(search(broker, "web").statuses()).isEqualTo("web=miss");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "?resource=", "?resource=unknown", "?resource=web&resource=paid", "?resource=web&user=1"})
    void liftingNeedsExactlyOneKnownResource(String parameters) {
        assertThat(manager.send("DELETE", "/api/suspensions" + parameters, "", AS_ADMIN)
                        .status())
                .isEqualTo(400);
    }

    @Test
    void theDashboardShowsWhyAndLiftsOnBrokersThatNobodyAsks() throws IOException {
        upstream.answerInTurn("paid", status(402));
        upstream.answerInTurn("mail", SLOW_DOWN);
        search(broker, "paid");
        searchAs("fourth", broker);
        String gauge = "longpole_resource_suspended{resource=\"paid\"";
        assertThat(broker.metric(gauge)).isOne();

        try (var browser = new Browser()) {
            browser.resize(1280, 900);
            browser.driver.get(manager.url() + "/#token=token");
            patiently().until(() -> browser.findAll("#suspension-list li").size() == 2);
            assertThat(browser.find("#suspension-list").getText())
                    .containsSubsequence(
                            "paid", "out of credit", "HTTP 402", "mail", "too fast", "1 user is held back");
            browser.photograph("suspensions");

            browser.find("#suspension-list button").click();

            patiently().until(() -> browser.findAll("#suspension-list li").size() == 1);
            assertThat(browser.complaints()).isEmpty();
        }
        patiently().until(() -> broker.metric(gauge) == 0);
    }

    private static Reply search(Http on, String resource, String... headers) {
        return on.search("query " + searches++, "&engines=" + resource, headers);
    }

    private static String searchAs(String user, Http on) {
        return search(on, "mail", "Authorization", "Bearer " + user).statuses();
    }

    private static Reply lift(String resource) {
        return manager.send("DELETE", "/api/suspensions?resource=" + resource, "", AS_ADMIN);
    }

    private static JsonNode suspensions() {
        return manager.get("/api/suspensions", AS_ADMIN).json().get("suspensions");
    }

    private static List<String> summary() {
        return suspensions()
                .valueStream()
                .map(row -> String.join(
                        " ",
                        Stream.of("resource", "users", "cause", "reason")
                                .map(field -> row.get(field).asText())
                                .toList()))
                .toList();
    }
}
