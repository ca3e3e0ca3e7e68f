package io.longpole.system;

import static io.longpole.system.Installation.AS_ADMIN;
import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.client.WireMock;
import io.longpole.store.TestRedis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * The files in deploy/monitoring, on a Prometheus that scrapes a broker and a manager.
 *
 * <p>The rules are loaded as shipped, and again with every {@code for} cut to a second, so that they fire within the test. A rule
 * remembers minutes of the past, so the tests go from health to ever worse faults.
 */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PrometheusIT {
    private static final Path FILES = Path.of("../deploy/monitoring");
    private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.+), (\\w+)\\)");
    private static final String KEY = "key-of-the-client-bot";
    private static final int MAX_REQUESTS = 2;

    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static ServiceRig rig;
    private static Service broker;
    private static Service manager;
    private static Prometheus prometheus;
    private static int lastQuery;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        Path home = ServerPackages.require("prometheus");
        rig = new ServiceRig(
                        redis,
                        folder,
                        "timeout: 20s",
                        "admin-token: token",
                        "cache: {capacity: 100 entries}",
                        "search: {max-requests: %d, clients: {bot: {key: %s, budget: 10/month}}}"
                                .formatted(MAX_REQUESTS, KEY))
                .resources("docs", "wait: 50s, timeout: 50s")
                .resources("paid", "wait: 50s, timeout: 50s, fee: 1, budget: 10/month, categories: [other]")
                .resources("broken", "wait: 50s, timeout: 50s, categories: [other]");
        broker = rig.start("broker");
        manager = rig.start("manager");
        Path shipped = FILES.resolve("alerts.yaml");
        Path hastened = Files.writeString(
                folder.resolve("hastened.yaml"),
                Files.readString(shipped)
                        .replaceAll("for: \\d+m", "for: 1s")
                        .replace("alert: Longpole", "alert: Hastened"));
        broker.awaitReady();
        manager.awaitReady();
        prometheus =
                new Prometheus(home, folder, Map.of("broker", broker, "manager", manager), List.of(shipped, hastened));
        prometheus.awaitReady();
    }

    @AfterAll
    static void stop() {
        if (prometheus != null) {
            prometheus.close();
        }
        if (rig != null) {
            rig.close();
        }
    }

    @Test
    @Order(1)
    void everyQueryOfTheDashboardGivesANumber() throws IOException {
        JsonNode dashboard =
                Http.JSON.readTree(FILES.resolve("grafana-dashboard.json").toFile());
        Matcher variable =
                LABEL_VALUES.matcher(dashboard.at("/templating/list/1/query").asText());
        assertThat(variable.matches()).isTrue();
        eventually()
                .untilAsserted(() -> assertThat(prometheus.labelValues(variable.group(1), variable.group(2)))
                        .containsExactly("broker", "manager"));
        // Grafana fills in its variables like this, with "All" chosen.
        List<String> queries = dashboard.findValuesAsText("expr").stream()
                .map(query -> query.replace("$job", "(broker|manager)")
                        .replace("$__rate_interval", "1m")
                        .replace("$__range", "6h"))
                .toList();
        assertThat(queries).hasSizeGreaterThanOrEqualTo(dashboard.path("panels").size());

        eventually().untilAsserted(() -> {
            search("popular", "docs,paid");
            searchNew("docs");
            // Two calls for one query are what agreement is measured on.
            broker.http().search("renewed", "", "X-API-Key", KEY, "Cache-Control", "no-cache");
            assertThat(queries)
                    .filteredOn(query -> prometheus.query(query).stream().noneMatch(Double::isFinite))
                    .isEmpty();
        });
    }

    @Test
    @Order(2)
    void noAlertIsEvenPendingOnAHealthySystemWithAFullCache() {
        eventually().until(() -> {
            IntStream.range(0, 20).forEach(i -> searchNew("docs"));
            return !prometheus.query("sum(longpole_evictions_total) > 0").isEmpty();
        });

        eventually().untilAsserted(() -> {
            assertThat(prometheus.query("max(longpole_cache_fill_ratio) > 0.9")).isNotEmpty();
            assertThat(prometheus.rules())
                    .isNotEmpty()
                    .allSatisfy(rule -> assertThat(rule.path("health").asText() + " "
                                    + rule.path("state").asText())
                            .as(rule.path("name").asText())
                            .isEqualTo("ok inactive"));
        });
    }

    @Test
    @Order(3)
    void spendingFourFifthsOfABudgetRaisesItsAlert() {
        IntStream.range(0, 7).forEach(i -> searchNew("paid"));

        assertFire(() -> {}, "ClientBudgetIsNearlySpent", "ResourceBudgetIsNearlySpent");
    }

    @Test
    @Order(4)
    void aResourceThatFailsRaisesItsAlerts() {
        rig.upstream.answer("broken", WireMock.status(503).withHeader("Retry-After", "600"));

        assertFire(() -> searchNew("broken"), "ResourceIsFailing", "ResourceIsSuspended");
    }

    @Test
    @Order(5)
    void refusedSearchesRaiseAnAlert() {
        CountDownLatch release = rig.upstream.hold("docs");
        try {
            assertFire(
                    () -> {
                        var unused = broker.http().searchSoon("held " + ++lastQuery, "", "X-API-Key", KEY);
                    },
                    "RefusesRequests");
        } finally {
            release.countDown();
        }
    }

    @Test
    @Order(6)
    void readingAShardAgainAndAgainRaisesAnAlert() {
        var capacity = new AtomicInteger(100);

        assertFire(
                () -> manager.http()
                        .send(
                                "PATCH",
                                "/api/cache",
                                "{\"capacity\": \"%d entries\"}".formatted(capacity.incrementAndGet()),
                                AS_ADMIN),
                "KeepsRebuilding");
    }

    @Test
    @Order(7)
    void aShardWhoseHolderEvictsNothingRaisesAlerts() {
        redis.call("HSET", "lp:{0}:state", "holder", "stuck");
        redis.call("SET", "lp:{0}:lease", "stuck", "EX", 600);

        assertFire(
                () -> IntStream.range(0, 5).forEach(i -> searchNew("docs")),
                "HasNoManager",
                "ManagerIsBehind",
                "CacheIsOverCapacity");
    }

    @Test
    @Order(8)
    void aShardThatTheManagerCannotTakeRaisesAnAlert() {
        // It can still read the store's figures, but its script for taking a shard fails.
        redis.call("ACL", "SETUSER", "default", "-set");
        redis.call("DEL", "lp:{0}:lease");

        assertFire(() -> {}, "ShardIsUnmanaged");
    }

    @Test
    @Order(9)
    void aDeadRedisRaisesTheBrokersAlerts() {
        redis.stop();

        assertFire(() -> search("popular", "docs"), "CannotReachRedis", "DropsReports");
    }

    @Test
    @Order(10)
    void aManagerThatIsNoLongerScrapedKeepsItsAlertFiring() {
        manager.close();
        eventually().until(() -> prometheus.query("longpole_shards_held").isEmpty());

        eventually()
                .untilAsserted(() -> assertThat(
                                prometheus.query("ALERTS{alertname='HastenedHasNoManager', alertstate='firing'}"))
                        .isNotEmpty());
    }

    /** Keeps a fault going until the hastened rules fire with their texts filled in, and the shipped ones are at least pending. */
    private static void assertFire(Runnable fault, String... alerts) {
        eventually().untilAsserted(() -> {
            fault.run();
            List<JsonNode> rules = prometheus.rules();
            for (String alert : alerts) {
                assertThat(named(rules, "Longpole" + alert).path("state").asText())
                        .as(alert)
                        .isIn("pending", "firing");
                JsonNode hastened = named(rules, "Hastened" + alert);
                assertThat(hastened.path("state").asText()).as(alert).isEqualTo("firing");
                assertThat(hastened.at("/alerts/0/annotations/summary").asText())
                        .isNotBlank()
                        .doesNotContain("{{", "<", "  ");
            }
        });
    }

    private static JsonNode named(List<JsonNode> rules, String name) {
        return rules.stream()
                .filter(rule -> rule.path("name").asText().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static void searchNew(String resources) {
        search("query " + ++lastQuery, resources);
    }

    private static void search(String query, String resources) {
        broker.http().search(query, "&engines=" + resources, "X-API-Key", KEY);
    }

    private static ConditionFactory eventually() {
        return patiently().pollInSameThread().pollInterval(Duration.ofMillis(500));
    }
}
