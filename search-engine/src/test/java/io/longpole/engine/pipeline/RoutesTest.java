package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.request.SearchWait;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.engine.store.ResourceUsage.Place;
import io.longpole.engine.store.ResourceUsage.TopShare;
import io.longpole.engine.upstream.UpstreamQuery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which tiers a search asks, when it leaves, and what it tells the manager. */
class RoutesTest {
    private static final String FALLBACK = "routes: {r: {tiers: [free, paid]}}, search: {default-route: r}";

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                                       | route                                      | a        | b        | c   | cached | leaves | with                    | calls
            a first tier that satisfies ends the search       | tiers: [[a, b], [c]]                       | 10       | 40       | 5   |        | 40     | miss miss skipped       | ab
            a thin answer brings the next tier                | tiers: [[a, b], [c]], min-results: 3       | 10       | 40       | 5   |        | 45     | miss miss miss          | abc
            just enough results do not                        | tiers: [[a, b], [c]], min-results: 3       | 10:2     | 40       | 5   |        | 40     | miss miss skipped       | ab
            a failure brings the next tier                    | tiers: [a, b, c]                           | 10:QUERY | 40       | 5   |        | 50     | error miss skipped      | ab
            so does an empty answer                           | tiers: [a, b, c]                           | 10:0     | 40:0     | 5   |        | 55     | miss miss miss          | abc
            and so does a resource that overruns its wait     | tiers: [a, b, c]                           | 900      | 40       | 5   |        | 140    | timeout miss skipped    | ab
            an overdue answer still makes the reply           | tiers: [a, b, c]                           | 120      | 40       | 5   |        | 140    | miss miss skipped       | ab
            the tiers share the route's wait                  | tiers: [a, b, c], wait: 150ms              | 900      | 900      | 5   |        | 150    | timeout timeout skipped | ab
            a hit is served even after that                   | tiers: [a, b, c], wait: 50ms, min-results: 2 | 900    | 900      | 5   | c      | 50     | timeout skipped hit     | a
            a later tier's entry spares the earlier calls     | tiers: [a, b, c]                           | 10       | 40       | 5   | c      | 0      | skipped skipped hit     |
            unless it is too thin                             | tiers: [a, b, c], min-results: 2           | 10       | 40       | 5   | c      | 10     | miss skipped hit        | a
            an entry that is not needed is not served         | tiers: [a, b, c]                           | 10       | 40       | 5   | a c    | 0      | hit skipped skipped     |
            a later tier pays for nothing that its hits cover | tiers: [[a], [b, c]]                       | 10:0     | 40       | 5   | a b    | 0      | hit hit skipped         |
            the first tier fills in its own misses            | tiers: [[a, b], [c]]                       | 10       | 40       | 5   | a      | 40     | hit miss skipped        | b
            whatever a later tier has cached                  | tiers: [[a, b], [c]]                       | 10       | 40       | 5   | a c    | 40     | hit miss skipped        | b
            a quorum leaves the slowest behind                | tiers: [[a, b, c]], quorum: 2              | 10       | 90       | 30  |        | 30     | miss late miss          | abc
            a failure is no answer                            | tiers: [[a, b, c]], quorum: 2              | 10:QUERY | 90       | 30  |        | 90     | error miss miss         | abc
            with too few answers it waits for all             | tiers: [[a, b, c]], quorum: 2              | 10:QUERY | 900      | 30  |        | 100    | error timeout miss      | abc
            a hit counts towards the quorum                   | tiers: [[a, b, c]], quorum: 2              | 10       | 90       | 30  | b      | 10     | miss hit late           | ac
            hits that meet it leave nothing to call           | tiers: [[a, b, c]], quorum: 2              | 10       | 90       | 30  | a b    | 0      | hit hit skipped         |
            a late answer joins while the next tier is asked  | tiers: [[a, b], [c]], quorum: 1, min-results: 2 | 10  | 20       | 30  |        | 40     | miss miss miss          | abc
            """)
    void follows(
            String behaviour,
            String route,
            String a,
            String b,
            String c,
            String cached,
            long leaves,
            String with,
            String calls) {
        Cluster cluster = clusterWith(route).script("a", a).script("b", b).script("c", c);
        Cluster.Broker broker = cluster.broker();
        for (String resource : cached == null ? new String[0] : cached.split(" ", -1)) {
            broker.searchAs("", "kite", resource);
        }
        cluster.calls.clear();

        Cluster.Seen seen = broker.search("kite");
        cluster.pass(30_000);

        assertThat(seen.statuses()).as(behaviour).isEqualTo(with);
        assertThat(seen.millis()).isEqualTo(leaves);
        assertThat(String.join("", cluster.calls)).isEqualTo(calls == null ? "" : calls);
        assertThat(new SearchWait(broker.requestOf("", "kite"), seen.response().resources()).actual())
                .hasMillis(leaves);
        assertThat(broker.engine.isIdle()).isTrue();
    }

    @Test
    void aLateAnswerIsCachedAsSpare() {
        Cluster cluster = clusterWith("tiers: [[a, b]], quorum: 1").script("b", "90");
        Cluster.Broker broker = cluster.broker();

        assertThat(broker.search("kite").response().resources()).noneMatch(ResourceResult::isFailure);
        cluster.pass(100);

        Cluster.Seen again = broker.search("kite");
        assertThat(again.statuses()).isEqualTo("hit hit");
        assertThat(again.response().answered())
                .map(hit -> hit.entry().isSpare())
                .containsExactly(false, true);
    }

    @ParameterizedTest
    @CsvSource({"stale-while-revalidate: 1h", "refresh-ahead: 100/s"})
    void aPaidEntryThatStoodInForTheFirstTierIsNotKeptAlive(String renewal) {
        var cluster = new Cluster("ttl: 10s", List.of("free", "paid fee: 1, " + renewal), FALLBACK)
                .script("free", "10:QUERY 10");
        Cluster.Broker broker = cluster.broker();

        for (int i = 0; i < 100; i++) {
            broker.search("kite");
            cluster.pass(300);
        }

        assertThat(cluster.calls).containsOnlyOnce("paid");
    }

    @ParameterizedTest
    @CsvSource({"10:QUERY", "9000"})
    void aStaleEntryThatStandsInForItsCallSparesTheNextTier(String failure) {
        var cluster = new Cluster("ttl: 10s, stale-if-error: 1h", List.of("free", "paid"), FALLBACK)
                .script("free", "10 " + failure);
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");
        cluster.pass(20_000);

        assertThat(broker.search("kite").statuses()).isEqualTo("stale skipped");
    }

    @Test
    void aLaterTierWaitsForAnotherBrokersCallHoweverLongTheEarlierOnesTook() {
        var cluster = new Cluster("", List.of("free", "paid wait: 500ms, timeout: 500ms"), FALLBACK)
                .script("free", "2000:0")
                .script("paid", "300");
        Cluster.Broker second = cluster.broker();
        var unused = cluster.broker().begin("kite");

        assertThat(second.search("kite").statuses()).isEqualTo("collapsed collapsed");
    }

    @Test
    void aStreamGoesOnPastItsQuorumButAsksNoFurtherTier() {
        Cluster cluster = clusterWith("tiers: [[a, b], [c]], quorum: 1").script("b", "90");
        Cluster.Broker broker = cluster.broker();
        var previews = new ArrayList<String>();

        SearchResponse last = cluster.scheduler.finish(broker.engine.search(
                broker.requestOf("", "kite"), soFar -> previews.add(new Cluster.Seen(soFar, 0).statuses())));

        assertThat(previews).containsExactly("skipped", "miss skipped");
        assertThat(new Cluster.Seen(last, 0).statuses()).isEqualTo("miss miss skipped");
    }

    @Test
    void aClientsOwnLimitCoversAllTiers() {
        Cluster cluster = clusterWith("tiers: [a, b, c]").script("a", "60:0").script("b", "900");
        Cluster.Broker broker = cluster.broker();
        Plan plan = broker.requestOf("", "kite").plan();

        Cluster.Seen seen = cluster.scheduler.finish(broker.begin(new SearchRequest(
                "kite",
                UpstreamQuery.plain("kite"),
                Optional.empty(),
                plan,
                OptionalInt.empty(),
                Optional.of(Duration.ofMillis(80)),
                CacheControl.NONE)));

        assertThat(seen.statuses()).isEqualTo("miss timeout skipped");
        assertThat(seen.millis()).isEqualTo(80);
    }

    @Test
    void theReplyCacheKeepsARouteApartFromOtherWaysToAskTheSameResources() {
        var cluster = new Cluster("", List.of("a", "b"), """
                routes: {r: {tiers: [a, b]}}, search: {clients: {thrifty: {key: 0123456789abcdef, route: r}}}""");
        Cluster.Broker broker = cluster.broker();

        assertThat(broker.searchAs("thrifty", "kite").statuses()).isEqualTo("miss skipped");
        assertThat(broker.searchAs("thrifty", "kite").response().near()).isTrue();
        assertThat(broker.search("kite").statuses()).isEqualTo("hit miss");
        assertThat(broker.searchAs("thrifty", "kite").statuses()).isEqualTo("hit skipped");
    }

    @Test
    void theManagerIsToldOfTiersQuorumsAndSharesButNotOfSkippedResources() {
        var cluster = new Cluster("", List.of("a", "b", "c", "d"), """
                routes: {r: {tiers: [[a, b], c, d], quorum: [1, all, all], min-results: 4}}, search: {default-route: r}""")
                .script("b", "900")
                .script("c", "30:3");

        cluster.broker().search("kite");

        RequestReport report = cluster.store.reports.get(0);
        assertThat(report.asked()).containsExactly("a", "b", "c");
        assertThat(report.served())
                .extracting(ResourceUsage::latencyMicros, ResourceUsage::place, ResourceUsage::share)
                .containsExactly(
                        tuple(10_000L, new Place(0, 1, false), new TopShare(1, 4)),
                        tuple(10_000L, new Place(0, 1, true), new TopShare(0, 4)),
                        tuple(30_000L, new Place(1, 0, false), new TopShare(3, 4)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tiers: [a, b, c], min-results: 2 | 50
            tiers: [[a, b, c]], quorum: 2    | 20
            tiers: [[a, b, c]]               | 40
            """)
    void aHitSavesWhatItsRouteWouldHaveWaited(String route, long millis) {
        Cluster cluster = clusterWith(route).script("b", "40").script("c", "20");
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");
        cluster.pass(100);

        List<ResourceResult> hits = broker.search("kite").response().resources();

        assertThat(new SearchWait(broker.requestOf("", "kite"), hits).saved()).hasMillis(millis);
    }

    private static Cluster clusterWith(String route) {
        return new Cluster(
                "",
                List.of("a wait: 100ms", "b wait: 100ms", "c wait: 100ms"),
                "routes: {r: {" + route + "}}, search: {default-route: r}");
    }
}
