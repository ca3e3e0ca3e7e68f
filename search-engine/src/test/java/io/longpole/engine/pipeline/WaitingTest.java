package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.store.InMemoryStore;
import io.longpole.engine.upstream.UpstreamQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When a reply leaves, with what, and what is cached afterwards. */
class WaitingTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                                     | a takes   | a waits | b takes      | b waits | leaves | with            | and later
            the reply leaves with its slowest answer        | 10        | 100     | 40           | 100     | 40     | miss miss       | hit hit
            a slow resource holds it for just its own wait  | 10        | 500     | 900          | 50      | 50     | miss timeout    | hit hit
            a patient resource does not lend its wait       | 60        | 500     | 200          | 50      | 60     | miss timeout    | hit hit
            a late answer is taken while another is due     | 300       | 500     | 200          | 50      | 300    | miss miss       | hit hit
            with no answer it leaves after the longest wait | 900       | 100     | 900          | 200     | 200    | timeout timeout | hit hit
            an answer past the timeout is not cached        | 10        | 100     | 20000        | 100     | 100    | miss timeout    | hit timeout
            a failure ends the wait and is not cached       | 10        | 100     | 30:QUERY 10  | 100     | 30     | miss error      | hit miss
            """)
    void leaves(String behaviour, String a, int aWaits, String b, int bWaits, long leaves, String with, String later) {
        var cluster = new Cluster("", "a wait: " + aWaits + "ms", "b wait: " + bWaits + "ms")
                .script("a", a)
                .script("b", b);
        Cluster.Broker broker = cluster.broker();

        Cluster.Seen first = broker.search("kite");
        cluster.pass(30_000);

        assertThat(first.millis()).as(behaviour).isEqualTo(leaves);
        assertThat(first.statuses()).isEqualTo(with);
        assertThat(broker.engine.isIdle()).isTrue();
        assertThat(broker.search("kite").statuses()).isEqualTo(later);
    }

    @ParameterizedTest
    @CsvSource({"DEAD, 40", "FROZEN, 240"})
    void withoutRedisASearchLosesOneTimeoutAtMost(InMemoryStore.Condition condition, long millis) {
        var cluster = new Cluster("", "a rate-limit: 100/s", "b").script("b", "40");
        Cluster.Broker broker = cluster.broker();
        cluster.store.condition = condition;

        Cluster.Seen seen = broker.search("kite");

        assertThat(seen.statuses()).isEqualTo("miss miss");
        assertThat(seen.millis()).isEqualTo(millis);
    }

    @Test
    void theResourceThatIsUsuallySlowestIsCalledFirst() {
        var cluster = new Cluster("", "a", "b", "c").script("b", "300").script("c", "40");
        Cluster.Broker broker = cluster.broker();
        broker.search("one");
        broker.search("two");
        cluster.calls.clear();

        assertThat(broker.search("three").titles()).isEqualTo("call 3 call 1 call 2");
        assertThat(cluster.calls).containsExactly("b", "c", "a");
    }

    @Test
    void progressIsToldAtOnceAndAsEachResourceButTheLastAnswers() {
        var cluster = new Cluster("", "a", "b", "c")
                .script("a", "30")
                .script("b", "10")
                .script("c", "20");
        Cluster.Broker broker = cluster.broker();
        var previews = new ArrayList<List<String>>();

        cluster.scheduler.finish(broker.engine.search(
                broker.request(UpstreamQuery.plain("kite"), ""),
                soFar -> previews.add(
                        soFar.resources().stream().map(ResourceResult::resource).toList())));

        assertThat(previews).containsExactly(List.of(), List.of("b"), List.of("b", "c"));
    }

    @Test
    void aSearchWithNoRoomForItsAnswerStopsWaitingAndGivesItsRoomBack() {
        var cluster = new Cluster("", "a", "b").script("b", "900");
        cluster.content = "x".repeat(12_000);
        Cluster.Broker broker = cluster.brokerHolding(10_000);

        CompletableFuture<Cluster.Seen> first = broker.begin("first");
        Cluster.Seen second = broker.search("second");

        assertThat(second.statuses()).isEqualTo("miss timeout");
        assertThat(second.millis()).isEqualTo(10);
        assertThat(cluster.scheduler.finish(first).statuses()).isEqualTo("miss miss");
        assertThat(broker.search("third").statuses()).isEqualTo("miss miss");
    }
}
