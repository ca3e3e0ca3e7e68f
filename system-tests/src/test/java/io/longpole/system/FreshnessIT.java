package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.longpole.system.Upstream.titled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.longpole.core.policy.Capacity;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** For how long answers are served, and purges. Of the two brokers, the second has a near cache. */
class FreshnessIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final String CACHE_CONTROL = "Cache-Control";

    private static Upstream upstream;
    private static ServiceRig rig;
    private static Http broker;
    private static Http near;

    @BeforeAll
    static void start(@TempDir Path folder) {
        rig = new ServiceRig(redis, folder, "timeout: 10s", "cache: {near-cache: 0s, empty-ttl: 200ms}")
                .resources("a b", "wait: 60s")
                .resources("unstored", "wait: 60s, store: false")
                .resources("obedient", "wait: 60s, upstream-cache-control: true")
                .resources("revalidated", "wait: 60s, ttl: 200ms, stale-while-revalidate: 1h")
                .resources("backed", "wait: 60s, ttl: 200ms, stale-if-error: 1h")
                .resources("personal", "wait: 60s, ttl: 200ms, stale-if-error: 1h, forward-headers: Authorization")
                .resources("ahead", "wait: 60s, ttl: 5s, refresh-ahead: 1/h");
        upstream = rig.upstream;
        Service first = rig.start("broker");
        Service second = rig.start("broker", Map.of("LONGPOLE_CACHE_NEAR_CACHE", "1m"));
        broker = first.awaitReady().http();
        near = second.awaitReady().http();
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
    void anEmptyAnswerIsKeptOnlyBriefly() {
        upstream.answerInTurn("a", okJson("{\"items\": []}"));

        Reply empty = broker.search("empty", "&engines=a");

        assertThat(empty.titles()).isEmpty();
        assertThat(empty.header("Cache-Status")).contains("stored");
        await().until(() -> !broker.search("empty", "&engines=a").titles().isEmpty());
    }

    @Test
    void whatMayNotBeStoredIsInNeitherRedisNorANearCache() {
        upstream.answer("unstored", titled("Licensed"));
        near.search("licensed", "&engines=a,unstored");

        Reply again = near.search("licensed", "&engines=a,unstored");

        assertThat(again.statuses()).contains("a=hit", "unstored=miss");
        assertThat(again.titles()).contains("Licensed");
        assertThat(redis.strings("KEYS", "*:q:*"))
                .allSatisfy(key -> assertThat(redis.strings("HKEYS", key)).doesNotContain("b:unstored"));
        assertThat(redis.strings("KEYS", "*unstored*")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"no-store", "no-cache", "private, max-age=600", "max-age=0", "max-age=30"})
    void aResourceThatForbidsItIsNotCachedIfItsWordCounts(String directives) {
        for (String resource : List.of("a", "obedient")) {
            upstream.answer(
                    resource,
                    titled("Answer").withHeader(CACHE_CONTROL, directives).withHeader("Age", "30"));
        }
        near.search(directives, "&engines=a,obedient");

        assertThat(near.search(directives, "&engines=a,obedient").statuses()).contains("a=hit", "obedient=miss");
    }

    @Test
    void aResourceCanShortenItsTtl() {
        upstream.answer("obedient", titled("Answer").withHeader(CACHE_CONTROL, "max-age=5, s-maxage=200"));
        broker.search("shortened", "&engines=obedient");

        assertThat(broker.search("shortened", "&engines=obedient").header("Cache-Status"))
                .matches("Longpole; hit; ttl=(1\\d\\d|200)");
    }

    @Test
    void aStaleEntryIsServedAtOnceWhileOneCallRenewsIt() {
        upstream.answerInTurn("revalidated", titled("Old"));
        broker.search("stale", "&engines=revalidated");
        upstream.answer("revalidated", titled("New"));
        CountDownLatch release = upstream.hold("revalidated");

        await().until(() ->
                broker.search("stale", "&engines=revalidated").statuses().equals("revalidated=stale"));
        await().until(() -> upstream.calls().size() == 2);

        assertThat(near.search("stale", "&engines=revalidated").titles()).containsExactly("Old");
        assertThat(broker.search("stale", "&engines=revalidated").titles()).containsExactly("Old");
        assertThat(upstream.calls()).hasSize(2);
        release.countDown();
        await().until(() -> near.search("stale", "&engines=revalidated", CACHE_CONTROL, "only-if-cached")
                .titles()
                .contains("New"));
    }

    @Test
    void aStaleEntryStandsInForAFailedOrLateCall() {
        upstream.answer("backed", titled("Old"));
        broker.search("backed", "&engines=backed");
        upstream.answer("backed", status(500));

        Reply failed = await().until(
                        () -> broker.search("backed", "&engines=backed"),
                        reply -> !reply.statuses().equals("backed=hit"));
        assertThat(failed.statuses()).isEqualTo("backed=stale");
        assertThat(failed.header("Cache-Status")).isEqualTo("Longpole; fwd=stale");
        assertThat(failed.titles()).containsExactly("Old");

        upstream.answer("backed", titled("New"));
        CountDownLatch release = upstream.hold("backed");
        assertThat(broker.search("backed", "&engines=backed&timeout_limit=0.05").titles())
                .containsExactly("Old");
        release.countDown();
        assertThat(broker.search("backed", "&engines=backed").titles()).containsExactly("New");
    }

    @Test
    void aUserWhoLosesAccessIsNotServedPastTheTtl() {
        broker.search("revoked", "&engines=personal", "Authorization", "Bearer one");
        upstream.answer("personal", status(403));

        Reply refused = await().until(
                        () -> broker.search("revoked", "&engines=personal", "Authorization", "Bearer one"),
                        reply -> !reply.statuses().equals("personal=hit"));

        assertThat(refused.statuses()).isEqualTo("personal=error");
    }

    @Test
    void aClientsMaxAgePassesOverOlderEntriesInBothCaches() {
        near.search("aged", "&engines=a");
        assertThat(near.search("aged", "&engines=a", CACHE_CONTROL, "max-age=600")
                        .statuses())
                .isEqualTo("a=hit");

        await().until(() -> near.search("aged", "&engines=a", CACHE_CONTROL, "max-age=1")
                .statuses()
                .equals("a=miss"));

        assertThat(near.search("aged", "&engines=a", CACHE_CONTROL, "max-age=0").statuses())
                .isEqualTo("a=miss");
        assertThat(upstream.calls()).hasSize(3);
    }

    @Test
    void onlyIfCachedCallsNobody() {
        broker.search("only", "&engines=a");

        Reply reply = broker.search("only", "&engines=a,b", CACHE_CONTROL, "only-if-cached");

        assertThat(reply.statuses()).contains("a=hit", "b=timeout");
        assertThat(reply.reasons()).containsExactly("not cached");
        assertThat(upstream.calls()).containsExactly("a");
    }

    @Test
    void aWantedEntryIsRefreshedAhead() {
        // A call that no miss accounts for is a refresh.
        var misses = new AtomicInteger();

        await().pollInterval(Duration.ofMillis(20)).atMost(Program.MAX_WAIT).until(() -> {
            if (broker.search("wanted", "&engines=ahead").statuses().equals("ahead=miss")) {
                misses.incrementAndGet();
            }
            return upstream.calls().size() > misses.get();
        });

        assertThat(upstream.calls()).hasSize(misses.get() + 1);
    }

    @Test
    void aPurgeReachesANearCacheLongBeforeItsTimeIsUp() {
        await().until(() ->
                near.search("near", "&engines=a").header("Cache-Status").contains("detail=near"));

        purge(Optional.of("near"), Optional.empty());

        await().until(() -> near.search("near", "&engines=a").statuses().equals("a=miss"));
    }

    @ParameterizedTest
    @CsvSource({"whole,,", "query,query,", "resource,,a", "both,both,a"})
    void aCallFromBeforeAPurgeDoesNotBringItsEntryBack(String query, String purgedQuery, String purgedResource) {
        CountDownLatch release = upstream.hold("a");
        CompletableFuture<Reply> first = broker.searchSoon(query, "&engines=a");
        await().until(() -> upstream.calls().size() == 1);

        purge(Optional.ofNullable(purgedQuery), Optional.ofNullable(purgedResource));
        release.countDown();

        assertThat(first.join().titles()).hasSize(2);
        assertThat(first.join().header("Cache-Status")).doesNotContain("stored");
        assertThat(broker.search(query, "&engines=a").statuses()).isEqualTo("a=miss");
        assertThat(broker.search(query, "&engines=a").statuses()).isEqualTo("a=hit");
    }

    @Test
    void aPurgeOfSomethingElseKeepsNoAnswerOut() {
        CountDownLatch release = upstream.hold("a");
        CompletableFuture<Reply> first = broker.searchSoon("spared", "&engines=a");
        await().until(() -> upstream.calls().size() == 1);

        purge(Optional.of("another"), Optional.empty());
        purge(Optional.empty(), Optional.of("b"));
        release.countDown();

        assertThat(first.join().header("Cache-Status")).contains("stored");
    }

    private static void purge(Optional<String> query, Optional<String> resource) {
        redis.store(1, Capacity.entries(1_000)).purge(query, resource).await().atMost(Program.MAX_WAIT);
    }
}
