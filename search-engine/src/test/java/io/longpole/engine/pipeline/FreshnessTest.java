package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Phase;
import io.longpole.engine.store.InMemoryStore;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What becomes of an entry with a TTL of a minute as time passes. */
class FreshnessTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                              | settings                   | seconds | call     | phase          | takes | calls
            a fresh entry is a hit                   | weight: 1                  | 59      | 10       | HIT            | 0     | 1
            an expired one is fetched again          | weight: 1                  | 61      | 10       | MISS           | 10    | 2
            a stale one is served and renewed        | stale-while-revalidate: 1m | 61      | 500      | STALE          | 0     | 2
            but not for ever                         | stale-while-revalidate: 1m | 121     | 500      | MISS           | 500   | 2
            it replaces a failure                    | stale-if-error: 1m         | 61      | 30:QUERY | STALE_IF_ERROR | 30    | 2
            and a late answer                        | stale-if-error: 1m         | 61      | 5000     | STALE_IF_ERROR | 3000  | 2
            but not an answer in time                | stale-if-error: 1m         | 61      | 30       | MISS           | 30    | 2
            """)
    void ages(String behaviour, String settings, int seconds, String call, Phase phase, long takes, int calls) {
        var cluster = new Cluster("ttl: 1m", "a " + settings).script("a", "10 " + call);
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");
        cluster.pass(1_000L * seconds);

        Cluster.Seen seen = broker.search("kite");

        assertThat(seen.response().resources())
                .as(behaviour)
                .map(ResourceResult::phase)
                .containsExactly(phase);
        assertThat(seen.millis()).isEqualTo(takes);
        assertThat(cluster.calls).hasSize(calls);
    }

    @ParameterizedTest
    @CsvSource({"2, 2, hit", "1, 1, miss"})
    void anEntryThatIsHitTwiceNearItsEndIsRefreshedByOneBroker(int hits, int calls, String afterTheEnd) {
        var cluster = new Cluster("ttl: 1m", "a");
        List<Cluster.Broker> brokers = List.of(cluster.broker(), cluster.broker());
        brokers.get(0).search("kite");
        cluster.pass(50_000);

        IntStream.range(0, hits).forEach(i -> brokers.forEach(broker -> broker.search("kite")));
        cluster.pass(11_000);

        assertThat(cluster.calls).hasSize(calls);
        assertThat(brokers.get(0).search("kite").statuses()).isEqualTo(afterTheEnd);
    }

    @ParameterizedTest
    @CsvSource({"1/h, 1", "2/h, 2"})
    void refreshingAheadStopsWhenItsBudgetIsSpent(String budget, int refreshes) {
        var cluster = new Cluster("ttl: 1m, near-cache: 0s", "a refresh-ahead: " + budget);
        Cluster.Broker broker = cluster.broker();
        int misses = 0;

        for (int second = 0; second < 300; second++) {
            misses += broker.search("kite").statuses().equals("miss") ? 1 : 0;
            cluster.pass(1_000);
        }

        assertThat(misses)
                .as("the first search, and those that found the entry expired")
                .isGreaterThan(1);
        assertThat(cluster.calls).hasSize(misses + refreshes);
    }

    @Test
    void theReplyCacheServesUntilAPurgeIsSeen() {
        var cluster = new Cluster("near-cache: 1m", "a");
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");
        cluster.pass(5_000);
        assertThat(broker.search("kite").response().near()).isTrue();

        cluster.store.purge();
        cluster.pass(250);

        assertThat(broker.search("kite").statuses()).isEqualTo("miss");
    }

    @Test
    void withoutRedisTheReplyCacheServesNothingOlderThanASecond() {
        var cluster = new Cluster("near-cache: 1m", "a");
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");

        cluster.store.condition = InMemoryStore.Condition.DEAD;
        cluster.pass(1_000);

        assertThat(broker.search("kite").statuses()).isEqualTo("miss");
    }
}
