package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.upstream.UpstreamQuery;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the manager needs to be told, for its savings to be true. */
class ReportsTest {

    @ParameterizedTest
    @CsvSource({"10 10:QUERY, 3", "10, 0"})
    void aRenewalThatStoresNothingIsStillACall(String script, int reported) {
        var cluster = new Cluster("ttl: 1s, stale-while-revalidate: 1h", "a").script("a", script);
        Cluster.Broker broker = cluster.broker();

        for (int i = 0; i < 4; i++) {
            broker.search("kite");
            cluster.pass(2_000);
        }

        assertThat(cluster.store.reports)
                .filteredOn(report -> report.kind() == RequestReport.Kind.RENEWAL)
                .hasSize(reported);
    }

    @ParameterizedTest
    @CsvSource({"no-cache, REQUEST BYPASS", "no-store, BYPASS", "only-if-cached, REQUEST BYPASS"})
    void aSearchThatRefusesTheCacheIsReportedApart(String control, String kinds) {
        var cluster = new Cluster("", "a");

        cluster.broker().search(UpstreamQuery.plain("kite"), control);

        assertThat(cluster.store.reports)
                .map(report -> report.kind().name())
                .containsExactlyInAnyOrder(kinds.split(" "));
        assertThat(cluster.store.reports)
                .allMatch(report -> report.served().isEmpty() == (report.kind() == RequestReport.Kind.REQUEST));
    }

    @Test
    void hitsWithDifferentLimitsOnTheirWaitAreReportedApart() {
        var cluster = new Cluster("", "a");
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");
        cluster.store.reports.clear();
        Plan plan = broker.requestOf("", "kite").plan();

        broker.search("kite");
        var unused = broker.begin(new SearchRequest(
                "kite",
                UpstreamQuery.plain("kite"),
                Optional.empty(),
                plan,
                OptionalInt.empty(),
                Optional.of(Duration.ofMillis(50)),
                CacheControl.NONE));
        cluster.pass(200);

        assertThat(cluster.store.reports)
                .map(report -> report.served().get(0).place().limitMillis())
                .containsExactly(0L, 50L);
    }

    @Test
    void aFailedCallThatIsSharedCountsOnce() {
        var cluster = new Cluster("", "a").script("a", "100:QUERY");
        Cluster.Broker broker = cluster.broker();
        Cluster.Broker other = cluster.broker();

        var unused = List.of(broker.begin("kite"), broker.begin("kite"), other.begin("kite"));
        cluster.pass(1_000);

        assertThat(cluster.store.reports)
                .map(report -> report.served().get(0).hit())
                .containsExactlyInAnyOrder(false, true, true);
    }
}
