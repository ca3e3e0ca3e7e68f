package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What two brokers do together to spare the resources: shared calls, limits, retries and suspensions. */
class SharedCallsIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final ConditionFactory EVENTUALLY = await().atMost(Program.MAX_WAIT);
    private static final String ABC = "&engines=a,b,c";

    private static Upstream upstream;
    private static ServiceRig rig;
    private static Http broker;
    private static Http other;

    @BeforeAll
    static void start(@TempDir Path folder) {
        rig = new ServiceRig(
                        redis,
                        folder,
                        "timeout: 30s",
                        "cache: {near-cache: 0s, key-secret: sixteen-characters-or-more}")
                .resources("a b c failing shaky asking", "wait: 60s")
                .resources("fleeting", "wait: 60s, empty-ttl: 0s")
                .resources("paid", "wait: 60s, fee: 0.01")
                .resources("rationed", "wait: 60s, rate-limit: 3/h")
                .resources("narrow", "wait: 60s, concurrency-limit: 2")
                .resources("mail", "wait: 60s, forward-headers: [Authorization]");
        upstream = rig.upstream;
        Service first = rig.start("broker");
        Service second = rig.start("broker");
        broker = first.awaitReady().http();
        other = second.awaitReady().http();
    }

    @AfterAll
    static void stop() {
        rig.close();
    }

    @BeforeEach
    void forget() {
        upstream.reset();
    }

    @Test
    void twoHundredRequestsOverTwoBrokersMakeOneCallToEachResource() {
        CountDownLatch release = upstream.hold("a", "b", "c");

        List<CompletableFuture<Reply>> replies = IntStream.range(0, 200)
                .mapToObj(i -> (i % 2 == 0 ? broker : other).searchSoon("cold", ABC))
                .toList();
        EVENTUALLY.until(() -> awaitedLocks() == 3);
        release.countDown();

        assertThat(replies)
                .allSatisfy(reply -> assertThat(reply.join().titles()).hasSize(4));
        assertThat(upstream.calls()).containsExactly("a", "b", "c");
        EVENTUALLY.until(() -> redis.strings("KEYS", "*:fetch:*").isEmpty());
    }

    @Test
    void whenTheCallingBrokerDiesOneMoreCallAnswersAllWhoWaited() {
        CountDownLatch release = upstream.hold("a", "b", "c");
        List<CompletableFuture<Reply>> replies;
        try (Service doomed = rig.start("broker").awaitReady()) {
            var unused = doomed.http().searchSoon("orphaned", ABC);
            EVENTUALLY.until(() -> upstream.calls().size() == 3);
            replies = IntStream.range(0, 200)
                    .mapToObj(i -> (i % 2 == 0 ? broker : other).searchSoon("orphaned", ABC))
                    .toList();
            EVENTUALLY.until(() -> awaitedLocks() == 3);
            doomed.program().process.destroyForcibly().onExit().join();
        }
        release.countDown();

        assertThat(replies)
                .allSatisfy(reply -> assertThat(reply.join().titles()).hasSize(4));
        assertThat(upstream.calls()).containsExactly("a", "a", "b", "b", "c", "c");
    }

    @Test
    void aStoppingBrokerAnswersItsRequestsAndStoresWhatTheyFetched() {
        CountDownLatch release = upstream.hold("a");
        try (Service leaving = rig.start("broker").awaitReady()) {
            CompletableFuture<Reply> reply = leaving.http().searchSoon("farewell", "&engines=a");
            EVENTUALLY.until(() -> upstream.calls().size() == 1);

            leaving.program().process.toHandle().destroy();
            EVENTUALLY.until(() -> !leaving.isReady());
            release.countDown();

            assertThat(reply.join().statuses()).isEqualTo("a=miss");
        }
        assertThat(broker.search("farewell", "&engines=a").statuses()).isEqualTo("a=hit");
    }

    @Test
    void anotherBrokerNeedNotWaitForTheCallersSlowerResources() {
        CountDownLatch release = upstream.hold("b");
        CompletableFuture<Reply> slow = broker.searchSoon("early", "&engines=a,b");
        EVENTUALLY.until(() -> upstream.calls().size() == 2);

        Reply quick = other.search("early", "&engines=a");

        assertThat(slow).isNotDone();
        release.countDown();
        assertThat(quick.statuses()).isEqualTo("a=collapsed");
        assertThat(slow.join().statuses()).isEqualTo("a=miss b=miss");
        assertThat(upstream.calls()).containsExactly("a", "b");
    }

    @Test
    void aFailureIsSharedWithThoseWhoWaitedAndNobodyLater() {
        upstream.answerInTurn("failing", status(500));
        CountDownLatch release = upstream.hold("failing");
        CompletableFuture<Reply> first = broker.searchSoon("shared failure", "&engines=failing");
        CompletableFuture<Reply> second = other.searchSoon("shared failure", "&engines=failing");
        EVENTUALLY.until(() -> awaitedLocks() == 1);
        release.countDown();

        assertThat(List.of(first, second))
                .allSatisfy(reply -> assertThat(reply.join().reasons()).containsExactly("HTTP 500"));
        assertThat(upstream.calls()).hasSize(1);
        assertThat(other.search("shared failure", "&engines=failing").statuses())
                .isEqualTo("failing=miss");
    }

    @ParameterizedTest
    @CsvSource({"fleeting,0", "a,1"})
    void anAnswerThatIsNotStoredStillReachesThoseWhoWaited(String resource, int redisMemory) {
        upstream.answer(resource, okJson("{\"items\": []}"));
        CountDownLatch release = upstream.hold(resource);
        CompletableFuture<Reply> first = broker.searchSoon("unstored", "&engines=" + resource);
        CompletableFuture<Reply> second = other.searchSoon("unstored", "&engines=" + resource);
        EVENTUALLY.until(() -> awaitedLocks() == 1);
        redis.call("CONFIG", "SET", "maxmemory", redisMemory);
        try {
            release.countDown();

            assertThat(List.of(first.join().statuses(), second.join().statuses()))
                    .containsExactlyInAnyOrder(resource + "=miss", resource + "=collapsed");
            assertThat(upstream.calls()).hasSize(1);
        } finally {
            redis.call("CONFIG", "SET", "maxmemory", 0);
        }
    }

    @Test
    void aGatewaysErrorIsRetriedUnlessTheCallHasAFee() {
        upstream.answerInTurn("shaky", status(502));
        upstream.answerInTurn("paid", status(502));

        assertThat(broker.search("retry", "&engines=shaky,paid").statuses()).isEqualTo("shaky=miss paid=error");
        assertThat(upstream.calls()).containsExactly("paid", "shaky", "shaky");
    }

    @Test
    void retryAfterHoldsForEveryBrokerAndIsNotRetried() {
        broker.search("before", "&engines=asking");
        upstream.answerInTurn("asking", status(503).withHeader("Retry-After", "600"));

        assertThat(broker.search("first", "&engines=asking").reasons()).containsExactly("HTTP 503");

        Reply elsewhere = other.search("second", "&engines=asking");
        assertThat(elsewhere.statuses()).isEqualTo("asking=suspended");
        assertThat(elsewhere.reasons()).containsExactly("suspended after HTTP 503");
        assertThat(other.search("before", "&engines=asking").statuses()).isEqualTo("asking=hit");
        assertThat(upstream.calls()).hasSize(2);
        assertThat(redis.call("TTL", "lp:{0}:suspended:asking").toInteger()).isBetween(400, 600);
        assertThat(other.metric("longpole_resource_suspended{resource=\"asking\""))
                .isOne();
    }

    @Test
    void aRateLimitCountsTheCallsOfAllBrokersEvenOneAtATime() {
        List<String> statuses = IntStream.range(0, 5)
                .mapToObj(i -> (i % 2 == 0 ? broker : other)
                        .search("ration " + i, "&engines=rationed")
                        .statuses())
                .toList();

        assertThat(statuses)
                .containsExactly(
                        "rationed=miss", "rationed=miss", "rationed=miss", "rationed=suspended", "rationed=suspended");
        assertThat(upstream.calls()).hasSize(3);
    }

    @Test
    void callsBeyondTheConcurrencyLimitQueue() {
        CountDownLatch release = upstream.hold("narrow");

        List<CompletableFuture<Reply>> replies = IntStream.range(0, 6)
                .mapToObj(i -> broker.searchSoon("queue " + i, "&engines=narrow"))
                .toList();
        EVENTUALLY.until(() -> redis.strings("KEYS", "*:fetch:*:narrow:*").size() == 6
                && upstream.calls().size() >= 2);
        broker.search("meanwhile", "&engines=a");

        assertThat(upstream.calls()).containsExactly("a", "narrow", "narrow");
        release.countDown();
        assertThat(replies)
                .allSatisfy(reply -> assertThat(reply.join().statuses()).isEqualTo("narrow=miss"));
    }

    @Test
    void oneUsersResultsNeverReachAnother() {
        upstream.answerInTurn(
                "mail",
                Upstream.titled("For the first"),
                Upstream.titled("For the second"),
                Upstream.titled("For nobody"));

        broker.search("inbox", "&engines=mail,a", "Authorization", "Bearer first-secret");
        Reply second = broker.search("inbox", "&engines=mail", "Authorization", "Bearer second-secret");
        Reply anonymous = broker.search("inbox", "&engines=mail");
        Reply firstAgain = other.search("inbox", "&engines=mail", "Authorization", "Bearer first-secret");

        assertThat(second.titles()).containsExactly("For the second");
        assertThat(anonymous.titles()).containsExactly("For nobody");
        assertThat(firstAgain.titles()).containsExactly("For the first");
        assertThat(firstAgain.statuses()).isEqualTo("mail=hit");
        assertThat(upstream.requests().stream().filter(call -> call.containsHeader("Authorization")))
                .hasSize(2)
                .allMatch(call -> call.getUrl().startsWith("/mail"));
        assertThat(redis.strings("KEYS", "*:q:*"))
                .allSatisfy(key ->
                        assertThat(redis.strings("HGETALL", key).toString()).doesNotContain("secret"));
    }

    private static long awaitedLocks() {
        return redis.strings("KEYS", "*:fetch:*").stream()
                .filter(key -> key.matches(".*:fetch(:[^:]+){3}")
                        && redis.strings("HKEYS", key).contains("awaited"))
                .count();
    }
}
