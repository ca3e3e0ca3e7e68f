package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Phase;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.store.InMemoryStore;
import io.longpole.engine.upstream.UpstreamQuery;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One call for all who miss, in one broker and in two. */
class SharedCallsTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                              | settings        | call      | same broker | other broker | calls
            an answer is shared                      |                 | 100       | collapsed   | collapsed    | 1
            a lock is renewed through a long call    | wait: 9s        | 8000      | collapsed   | collapsed    | 1
            a failure is shared                      |                 | 100:QUERY | error       | error        | 1
            what is not stored stays in its broker   | store: false    | 100       | collapsed   | miss         | 2
            """)
    void concurrentMisses(String behaviour, String settings, String call, String same, String other, int calls) {
        var cluster = new Cluster("", "a " + Objects.toString(settings, "")).script("a", call);
        Cluster.Broker first = cluster.broker();
        Cluster.Broker second = cluster.broker();

        var unused = first.begin("kite");
        cluster.pass(20);
        List<CompletableFuture<Cluster.Seen>> others = List.of(first.begin("kite"), second.begin("kite"));

        assertThat(others)
                .as(behaviour)
                .map(seen -> cluster.scheduler.finish(seen).statuses())
                .containsExactly(same, other);
        assertThat(cluster.calls).hasSize(calls);
    }

    @Test
    void anotherBrokerGetsAnAnswerWhileItsSearchWaitsForASlowerOne() {
        var cluster = new Cluster("", "a", "b").script("b", "2000");
        Cluster.Broker first = cluster.broker();
        Cluster.Broker second = cluster.broker();
        CompletableFuture<Cluster.Seen> slow = first.begin("kite");
        cluster.pass(100);

        SearchRequest onlyA = second.requestOf("", "kite", "a");

        assertThat(cluster.scheduler.finish(second.engine.search(onlyA)).resources())
                .map(ResourceResult::phase)
                .containsExactly(Phase.COLLAPSED);
        assertThat(slow).isNotDone();
    }

    @Test
    void anAnswerIsNotShownUnderALockWhoseAgeIsUnknown() {
        var cluster = new Cluster("", "a", "b").script("a", "100").script("b", "2500");
        Cluster.Broker second = cluster.broker();
        cluster.store.condition = InMemoryStore.Condition.DISTANT;
        var unused = cluster.broker().begin("kite");
        cluster.store.condition = InMemoryStore.Condition.SILENT;
        cluster.pass(10);
        cluster.store.condition = InMemoryStore.Condition.HEALTHY;
        cluster.pass(500);

        SearchRequest onlyA = second.requestOf("", "kite", "a");

        assertThat(cluster.scheduler.finish(second.engine.search(onlyA)).resources())
                .map(ResourceResult::phase)
                .containsExactly(Phase.MISS);
    }

    @Test
    void aCallFromBeforeAPurgeIsNeitherJoinedNorStoredButIsDrained() {
        var cluster = new Cluster("near-cache: 0s", "a").script("a", "2000 10");
        Cluster.Broker broker = cluster.broker();
        CompletableFuture<Cluster.Seen> before = broker.begin("kite");
        cluster.pass(10);

        cluster.store.purge();
        cluster.pass(300);

        assertThat(broker.search("kite").statuses()).isEqualTo("miss");
        assertThat(broker.engine.isIdle()).isFalse();
        assertThat(cluster.scheduler.finish(before).response().stored()).isFalse();
        assertThat(broker.engine.isIdle()).isTrue();
        assertThat(broker.search("kite").response().results().get(0).result().title())
                .isEqualTo("call 2");
    }

    @ParameterizedTest
    @CsvSource({"HEALTHY, 1500, collapsed", "DEAD, 900, collapsed", "DEAD, 1500, miss"})
    void aCallOverASecondOldIsJoinedOnlyWhileAPurgeWouldBeSeen(
            InMemoryStore.Condition condition, long ageMillis, String status) {
        var cluster = new Cluster("", "a").script("a", "2000 10");
        Cluster.Broker broker = cluster.broker();
        cluster.store.condition = condition;
        var unused = broker.begin("kite");
        cluster.pass(ageMillis);

        assertThat(broker.search("kite").statuses()).isEqualTo(status);
    }

    @Test
    void withoutRedisJoiningACallDoesNotKeepItsAnswerInTheReplyCacheForLonger() {
        // The leader's reply lacks "b", so the reply that is kept is that of the search that joined.
        var cluster = new Cluster("", "a", "b").script("a", "1200 10").script("b", "10:QUERY 10");
        Cluster.Broker broker = cluster.broker();
        cluster.pass(5_000);
        cluster.store.condition = InMemoryStore.Condition.DEAD;
        var unused = broker.begin("kite");
        cluster.pass(900);
        assertThat(broker.search("kite").statuses()).isEqualTo("collapsed miss");
        cluster.pass(10);

        assertThat(broker.search("kite").statuses()).isEqualTo("miss miss");
    }

    @ParameterizedTest
    @CsvSource({"no-cache, hit", "no-store, miss"})
    void aRequestThatRefusesTheCacheMakesItsOwnCall(String cacheControl, String next) {
        var cluster = new Cluster("", "a");
        Cluster.Broker broker = cluster.broker();

        assertThat(broker.search(UpstreamQuery.plain("kite"), cacheControl).statuses())
                .isEqualTo("miss");
        assertThat(broker.search("kite").statuses()).isEqualTo(next);
    }
}
