package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.store.InMemoryStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layers around a resource, as searches meet them. */
class GuardsTest {
    private int searches;

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                             | settings          | calls do           | status | calls
            a refused connection is tried again     | fee: 1            | 5:UNREACHED 5      | miss   | 2
            so is a free call that broke off        | fee: 0            | 5:INTERRUPTED 5    | miss   | 2
            but not a paid one                      | fee: 1            | 5:INTERRUPTED 5    | error  | 1
            nor an error of the resource            | fee: 0            | 5:RESOURCE 5       | error  | 1
            retries are limited                     | retries: 2        | 5:UNREACHED        | error  | 3
            they count against the rate             | rate-limit: 1/h   | 5:UNREACHED 5      | error  | 1
            and need room in the timeout            | timeout: 40ms     | 5:UNREACHED 5      | error  | 1
            """)
    void retries(String behaviour, String settings, String script, String status, int calls) {
        var cluster = new Cluster("", "a " + settings).script("a", script);

        assertThat(cluster.broker().search("kite").statuses()).as(behaviour).isEqualTo(status);
        assertThat(cluster.calls).hasSize(calls);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                            | settings                          | three searches end after
            calls past the concurrency queue       | concurrency-limit: 2              | miss 400, miss 400, miss 800
            for at most the wait                   | concurrency-limit: 1, wait: 500ms | miss 400, timeout 500, suspended 500
            calls past the rate wait their turn    | rate-limit: 1/s                   | miss 400, miss 1450, miss 2500
            unless that would be too late          | rate-limit: 2/m                   | miss 400, miss 400, suspended 0
            """)
    void queues(String behaviour, String settings, String ends) {
        var cluster = new Cluster("", "a " + settings).script("a", "400");
        Cluster.Broker broker = cluster.broker();

        List<CompletableFuture<Cluster.Seen>> all =
                Stream.of("one", "two", "three").map(broker::begin).toList();

        assertThat(all.stream().map(cluster.scheduler::finish).map(seen -> seen.statuses() + " " + seen.millis()))
                .as(behaviour)
                .containsExactly(ends.split(", "));
    }

    @ParameterizedTest
    @CsvSource({"RESOURCE, suspended", "TIMEOUT, suspended", "QUERY, error"})
    void onlyTheResourcesOwnFailuresOpenTheBreakerAndThenForEveryBroker(String kind, String eleventh) {
        var cluster = new Cluster("", "a").script("a", "5:" + kind);
        Cluster.Broker broker = cluster.broker();

        IntStream.range(0, 10).forEach(i -> next(broker));

        assertThat(List.of(next(broker), next(cluster.broker()))).containsOnly(eleventh);
    }

    @Test
    void aFreeResourceIsBackWithinSecondsOfALongOutage() {
        var cluster = new Cluster("", "a retries: 0").script("a", "5:UNREACHED");
        Cluster.Broker broker = cluster.broker();
        for (int i = 0; i < 500; i++) {
            next(broker);
            cluster.pass(100);
        }
        assertThat(cluster.calls)
                .as("ten calls, and then a trial every five seconds")
                .hasSizeBetween(18, 21);

        cluster.script("a", "5").pass(5_000);

        assertThat(List.of(next(broker), next(broker))).containsOnly("miss");
    }

    @ParameterizedTest
    @CsvSource({"RATE_LIMITED, 5000", "OUT_OF_CREDIT, 300000"})
    void aLimitSuspendsAtOnceForThePauseOfItsCause(String kind, long millis) {
        var cluster = new Cluster("", "a").script("a", "5:" + kind + " 5");
        Cluster.Broker broker = cluster.broker();
        next(broker);

        cluster.pass(millis - 1);
        assertThat(next(broker)).isEqualTo("suspended");
        cluster.pass(1);
        assertThat(next(broker)).isEqualTo("miss");
    }

    @Test
    void aSuspensionHoldsWithoutRedisIsSharedLaterAndCanThenBeLifted() {
        var cluster = new Cluster("", "a").script("a", "5:OUT_OF_CREDIT 5");
        Cluster.Broker broker = cluster.broker();
        cluster.store.condition = InMemoryStore.Condition.DEAD;
        assertThat(List.of(next(broker), next(broker))).containsExactly("error", "suspended");

        cluster.store.condition = InMemoryStore.Condition.HEALTHY;
        cluster.pass(2_000);
        assertThat(next(cluster.broker())).isEqualTo("suspended");

        cluster.store.liftSuspensions();
        assertThat(next(broker)).isEqualTo("miss");
    }

    @Test
    void liftingClosesTheBreakerAltogether() {
        var cluster = new Cluster("", "a").script("a", "5:RESOURCE");
        Cluster.Broker broker = cluster.broker();
        IntStream.range(0, 10).forEach(i -> next(broker));

        cluster.script("a", "100").pass(1);
        cluster.store.liftSuspensions();
        List<CompletableFuture<Cluster.Seen>> atOnce =
                Stream.of("one", "two").map(broker::begin).toList();

        assertThat(atOnce)
                .map(seen -> cluster.scheduler.finish(seen).statuses())
                .containsOnly("miss");
    }

    private String next(Cluster.Broker broker) {
        return broker.search("query " + searches++).statuses();
    }
}
