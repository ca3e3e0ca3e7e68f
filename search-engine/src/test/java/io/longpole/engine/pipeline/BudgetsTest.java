package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.store.InMemoryStore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who is charged for a call, and what happens past a budget. */
class BudgetsTest {
    private static final String CLIENTS = """
            search: {clients: {
              ann: {key: ann-0123456789abc, budget: 0.3/day},
              bob: {key: bob-0123456789abc, budget: 1/day},
              broke: {key: broke-0123456789a, budget: 0/day}}}""";

    private final Cluster cluster = new Cluster("", List.of("free", "paid fee: 0.1"), CLIENTS);
    private final Cluster.Broker broker = cluster.broker();

    @Test
    void aBudgetIsSpentToTheLastDecimalAndThenHitsAndFreeResourcesStillServe() {
        for (String query : List.of("one", "two", "three")) {
            assertThat(broker.searchAs("ann", query).statuses()).isEqualTo("miss miss");
        }

        Cluster.Seen past = broker.searchAs("ann", "four");

        assertThat(past.statuses()).isEqualTo("miss skipped");
        assertThat(past.reasons()).containsExactly("the client's budget for the day is spent");
        assertThat(broker.searchAs("ann", "one").statuses()).isEqualTo("hit hit");
        assertThat(broker.searchAs("bob", "four").statuses()).isEqualTo("hit miss");
        assertThat(cluster.spentAndSaved("ann")).isEqualTo("0.3 0.1");
        assertThat(cluster.spentAndSaved("paid")).isEqualTo("0.4 0.1");
    }

    @Test
    void aNewDayBringsANewBudget() {
        List.of("one", "two", "three").forEach(query -> broker.searchAs("ann", query));

        cluster.scheduler.stall(Duration.ofDays(1));

        assertThat(broker.searchAs("ann", "four").statuses()).isEqualTo("miss miss");
        assertThat(cluster.spentAndSaved("ann")).isEqualTo("0.1 0");
        assertThat(cluster.spentAndSaved("paid")).isEqualTo("0.4 0");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSharedCallIsChargedOnceToTheClientThatBeganIt(boolean onAnotherBroker) {
        Cluster.Broker second = onAnotherBroker ? cluster.broker() : broker;

        var unused = broker.begin(broker.requestOf("ann", "kite", "paid"));

        assertThat(second.searchAs("broke", "kite", "paid").statuses()).isEqualTo("collapsed");
        assertThat(cluster.spentAndSaved("ann")).isEqualTo("0.1 0");
        assertThat(cluster.spentAndSaved("broke")).isEqualTo("0 0.1");
        assertThat(cluster.spentAndSaved("paid")).isEqualTo("0.1 0.1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneClientsSpentBudgetDoesNotFailAnotherThatSharesItsCall(boolean onAnotherBroker) {
        Cluster.Broker second = onAnotherBroker ? cluster.broker() : broker;
        cluster.spend.delay = () -> cluster.scheduler.after(Duration.ofMillis(20));

        CompletableFuture<Cluster.Seen> refused = broker.begin(broker.requestOf("broke", "kite", "paid"));

        assertThat(second.searchAs("ann", "kite", "paid").statuses()).isEqualTo("miss");
        assertThat(refused.join().statuses()).isEqualTo("skipped");
        assertThat(cluster.spentAndSaved("ann")).isEqualTo("0.1 0");
    }

    @ParameterizedTest
    @CsvSource({
        "10:UNREACHED 10, miss, 0.1",
        "10:UNREACHED, error, 0",
        "10:INTERRUPTED, error, 0.1",
        "10:RESOURCE, error, 0.1",
        "20000, timeout, 0.1"
    })
    void everyAttemptThatMayHaveArrivedIsCharged(String script, String status, String spent) {
        cluster.script("paid", script);

        assertThat(broker.searchAs("ann", "kite", "paid").statuses()).isEqualTo(status);
        cluster.pass(30_000);
        assertThat(cluster.spentAndSaved("ann")).isEqualTo(spent + " 0");
    }

    @ParameterizedTest
    @CsvSource({"DEAD", "FROZEN"})
    void withoutRedisNoBudgetedCallIsMade(InMemoryStore.Condition condition) {
        cluster.store.condition = condition;

        Cluster.Seen seen = broker.searchAs("ann", "kite");

        assertThat(seen.statuses()).isEqualTo("miss skipped");
        assertThat(seen.reasons())
                .containsExactly("the client's budget cannot be checked, since Redis is out of reach");
        assertThat(broker.search("kite").statuses()).as("under no budget").isEqualTo("miss miss");
        assertThat(cluster.spentAndSaved("paid")).isEqualTo("0.1 0");
    }

    @Test
    void aReservationThatComesTooLateIsRefunded() {
        cluster.spend.delay = () -> cluster.scheduler.after(Duration.ofSeconds(1));

        assertThat(broker.searchAs("ann", "kite", "paid").statuses()).isEqualTo("skipped");
        cluster.pass(2_000);

        assertThat(cluster.calls).isEmpty();
        assertThat(cluster.spentAndSaved("ann")).isEqualTo("0 0");
    }

    @ParameterizedTest
    @CsvSource({"1000, miss, 1010", "5000, skipped, 0"})
    void aCallSitsOutAPauseThatFitsItsWait(long pauseMillis, String status, long millis) {
        long end = cluster.scheduler.elapsedMillis() + pauseMillis;
        cluster.spend.pause = () -> Duration.ofMillis(end - cluster.scheduler.elapsedMillis());

        Cluster.Seen seen = broker.searchAs("ann", "kite", "paid");

        assertThat(seen.statuses()).isEqualTo(status);
        assertThat(seen.millis()).isEqualTo(millis);
    }

    @Test
    void aRateLimitChargesNothingForWhatItRefusesAndABudgetSpendsNoTurn() {
        var limited = new Cluster("", List.of("paid fee: 0.1, rate-limit: 1/h"), CLIENTS);
        Cluster.Broker own = limited.broker();

        assertThat(own.searchAs("broke", "one").statuses()).isEqualTo("skipped");
        assertThat(own.searchAs("ann", "two").statuses()).isEqualTo("miss");
        assertThat(own.searchAs("ann", "three").statuses()).isEqualTo("suspended");
        assertThat(limited.spentAndSaved("ann")).isEqualTo("0.1 0");
    }

    @Test
    void aResourcesSpentBudgetBringsTheNextTier() {
        var routed = new Cluster(
                "",
                List.of("cheap fee: 0.1, budget: 0.15/month", "dear fee: 1"),
                "routes: {r: {tiers: [cheap, dear]}}, search: {default-route: r}");
        Cluster.Broker own = routed.broker();

        assertThat(own.search("one").statuses()).isEqualTo("miss skipped");
        Cluster.Seen past = own.search("two");

        assertThat(past.statuses()).isEqualTo("skipped miss");
        assertThat(past.reasons()).containsExactly("the resource's budget for the month is spent");
    }

    @ParameterizedTest
    @CsvSource({"0.1, 1", "1, 2"})
    void aRefreshSpendsTheResourcesBudgetAndNoClients(String budget, int calls) {
        var refreshed = new Cluster(
                "ttl: 100s", List.of("paid fee: 0.1, refresh-ahead: 10/m, budget: " + budget + "/day"), CLIENTS);
        Cluster.Broker own = refreshed.broker();
        own.searchAs("ann", "kite");
        refreshed.pass(90_000);
        own.searchAs("ann", "kite");
        own.searchAs("ann", "kite");

        refreshed.pass(9_000);

        assertThat(refreshed.calls).hasSize(calls);
        assertThat(refreshed.spentAndSaved("paid")).isEqualTo("0." + calls + " 0.2");
        assertThat(refreshed.spentAndSaved("ann")).isEqualTo("0.1 0.2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stale-if-error: 1h", "stale-while-revalidate: 1h"})
    void pastTheBudgetAStaleEntryServesAndIsNotRenewed(String staleness) {
        var stale = new Cluster("ttl: 10s, " + staleness, List.of("paid fee: 0.1"), CLIENTS);
        Cluster.Broker own = stale.broker();
        own.searchAs("ann", "kite");
        stale.pass(20_000);

        assertThat(own.searchAs("broke", "kite").statuses()).isEqualTo("stale");
        stale.pass(1_000);
        assertThat(stale.calls).hasSize(1);
    }
}
