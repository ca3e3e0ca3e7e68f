package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.store.InMemoryStore;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.upstream.UpstreamQuery;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A reply is kept until an entry expires, and whatever happens to its entries shows within the time of near-cache. */
class NearCacheTest {
    private final Cluster cluster = new Cluster("ttl: 1h", "a", "b");
    private final Cluster.Broker broker = cluster.broker();

    @BeforeEach
    void keepAReply() {
        cluster.pass(300);
        broker.search("kite");
    }

    @Test
    void aReplyServesUntilItsEntriesExpire() {
        cluster.pass(3_590_000);
        assertThat(broker.search("kite").response().near()).isTrue();

        cluster.pass(10_000);
        assertThat(broker.search("kite").statuses()).isEqualTo("miss miss");
    }

    @Test
    void anEntryThatAnotherBrokerOverwroteShows() {
        String newer =
                cluster.broker().search(UpstreamQuery.plain("kite"), "no-cache").titles();
        cluster.pass(1_000);

        assertThat(broker.search("kite").titles()).isEqualTo(newer).isEqualTo("call 3 call 4");
    }

    @ParameterizedTest
    @EnumSource(names = {"DEAD", "FROZEN"})
    void aLostRedisShowsAndCostsOneTimeout(InMemoryStore.Condition condition) {
        cluster.store.condition = condition;
        cluster.pass(1_000);

        Cluster.Seen seen = broker.search("kite");

        assertThat(seen.response().near()).isFalse();
        assertThat(seen.millis())
                .isLessThan(2 * cluster.settings.redis().timeout().toMillis());
    }

    @Test
    void anOldReplyDoesNotOutliveAPurge() {
        cluster.pass(600_000);
        broker.search("kite");
        cluster.store.purge();
        cluster.pass(300);

        assertThat(broker.search("kite").statuses()).isEqualTo("miss miss");
    }

    @Test
    void aBusyReplyIsCheckedBehindItsHitsSoThatNoneWaitsForRedis() {
        cluster.store.condition = InMemoryStore.Condition.DISTANT;
        for (int i = 0; i < 200; i++) {
            cluster.pass(50);
            assertThat(broker.begin("kite"))
                    .isCompletedWithValueMatching(seen -> seen.response().near());
        }
    }

    @ParameterizedTest
    @EnumSource(InMemoryStore.Condition.class)
    void aBusyReplyIsNoStalerThanAQuietOneWhateverBecomesOfRedis(InMemoryStore.Condition condition) {
        for (int millis = 0; millis < 1_000; millis += 50) {
            cluster.store.condition = InMemoryStore.Condition.HEALTHY;
            cluster.pass(3_000);
            broker.search("kite");
            hitFor(1_000 + millis);
            SearchResponse old = broker.search("kite").response();
            cluster.broker().search(UpstreamQuery.plain("kite"), "no-cache");
            cluster.store.condition = condition;

            hitFor(1_000);

            assertThat(broker.engine.hitAgain(broker.request(UpstreamQuery.plain("kite"), ""), old))
                    .isFalse();
            assertThat(broker.search("kite").response().results()).isNotEqualTo(old.results());
        }
    }

    @Test
    void aReplyIsHitAgainOnlyWhileItNeedsNoLookUp() {
        SearchRequest request = broker.request(UpstreamQuery.plain("kite"), "");
        SearchResponse reply = broker.search("kite").response();
        assertThat(broker.engine.hitAgain(request, reply)).isTrue();

        cluster.pass(1_000);
        assertThat(broker.engine.hitAgain(request, reply)).isFalse();
        broker.search("kite");
        assertThat(broker.engine.hitAgain(request, reply)).isTrue();

        broker.search(UpstreamQuery.plain("kite"), "no-cache");
        assertThat(broker.engine.hitAgain(request, reply)).isFalse();
    }

    @Test
    void aRunOfNewQueriesPushesOutOnlyTheRepliesThatWereNeverHit() {
        broker.search("kite");
        broker.search("once");
        IntStream.range(0, 200).forEach(query -> broker.search("new " + query));

        assertThat(broker.search("kite").response().near()).isTrue();
        assertThat(broker.search("new 199").response().near()).isTrue();
        assertThat(broker.search("once")).satisfies(seen -> {
            assertThat(seen.statuses()).isEqualTo("hit hit");
            assertThat(seen.response().near()).isFalse();
        });
        assertThat(broker.search("once").response().near()).isTrue();
    }

    @Test
    void aSmallCacheKeepsNoMoreThanItsSize() {
        Cluster.Broker small = new Cluster("near-cache-size: 100B", "a").broker();
        small.search("kite");

        assertThat(small.search("kite").response().near()).isFalse();
    }

    @Test
    void thePolicyHearsOfEveryHitInFewEventsEvenOfThousandsOfSearches() {
        IntStream.range(0, 2_000).forEach(query -> broker.search("q" + query));
        cluster.store.reports.clear();

        for (int turn = 0; turn < 10; turn++) {
            IntStream.range(0, 2_000)
                    .mapToObj(query -> broker.begin("q" + query))
                    .toList()
                    .forEach(cluster.scheduler::finish);
            cluster.pass(100);
        }
        cluster.pass(3_100);

        assertThat(cluster.store.reports.stream().mapToInt(RequestReport::times).sum())
                .isEqualTo(20_000);
        assertThat(cluster.store.reports).hasSizeLessThan(4_000);
    }

    @Test
    void noReportStandsForMoreHitsThanTheManagerCounts() {
        SearchRequest request = broker.request(UpstreamQuery.plain("kite"), "");
        SearchResponse reply = broker.search("kite").response();
        cluster.store.reports.clear();

        IntStream.range(0, 100_004).forEach(hit -> broker.engine.hitAgain(request, reply));
        cluster.pass(100);

        assertThat(cluster.store.reports).map(RequestReport::times).containsExactly(100_000, 5);
    }

    private void hitFor(int millis) {
        for (int passed = 0; passed < millis; passed += 10) {
            var unused = broker.begin("kite");
            cluster.pass(10);
        }
    }
}
