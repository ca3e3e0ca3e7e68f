package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A resource whose answers stay the same until a test changes them, under a ttl of a minute. */
class LearnedTtlTest {
    private static final long MINUTE = 60_000;
    private static final String LEARNING = "ttl: 1m, max-ttl: 1h";

    @Test
    void whatOneBrokerLearnsServesLongerOnAnotherAndTakesNoExtraCall() {
        Cluster cluster = steady(LEARNING, "");
        Cluster.Broker other = cluster.broker();

        learn(cluster, cluster.broker());

        assertThat(cluster.calls).hasSize(20);
        assertThat(statusAfter(cluster, other, "new", 59 * MINUTE)).isEqualTo("hit");
        assertThat(statusAfter(cluster, other, "newer", 61 * MINUTE)).isEqualTo("miss");
    }

    @Test
    void aChangeOfContentAloneShortensTheEntriesAlreadyStoredOnEveryBroker() {
        Cluster cluster = steady(LEARNING, "");
        Cluster.Broker broker = cluster.broker();
        Cluster.Broker other = cluster.broker();
        learn(cluster, broker);
        cluster.pass(55 * MINUTE);
        other.search("untouched");
        cluster.pass(10 * MINUTE);
        assertThat(other.search("untouched").statuses()).isEqualTo("hit");

        cluster.content = "a new price";
        IntStream.range(0, 3).forEach(i -> broker.search("query " + i));
        cluster.pass(1_100);

        assertThat(other.search("untouched").statuses()).isEqualTo("miss");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ttl: 1m                               |                           | 10
            ttl: 1m, max-ttl: 1h                  | forward-headers: [X-User] | 10
            ttl: 1m, max-ttl: 1h                  | max-ttl: 1m               | 10
            ttl: 1m, max-ttl: 1h, empty-ttl: 1h   |                           | 10:0
            """)
    void theseKeepTheirTtl(String cache, String resource, String laterAnswers) {
        Cluster cluster = steady(cache, resource == null ? "" : resource);
        Cluster.Broker broker = cluster.broker();
        learn(cluster, broker);
        cluster.script("a", laterAnswers);

        assertThat(statusAfter(cluster, broker, "new", MINUTE + 1)).isEqualTo("miss");
    }

    @Test
    void agreementIsMeasuredWithoutMaxTtlToo() {
        Cluster cluster = steady("ttl: 1m", "").script("a", "10:4 ".repeat(10) + "10:3");
        Cluster.Broker broker = cluster.broker();

        learn(cluster, broker);

        assertThat(broker.resources.get(0).learnedTtl().agreementByAge())
                .singleElement()
                .satisfies(point -> {
                    assertThat(point.agreement()).isCloseTo(0.75, within(1e-9));
                    assertThat(point.ageMillis()).isCloseTo(40 * MINUTE, within(1_000.0));
                    assertThat(point.comparisons()).isCloseTo(10, within(0.5));
                });
    }

    private static Cluster steady(String cache, String resource) {
        var cluster = new Cluster(cache, "a " + resource);
        cluster.titles = () -> "the same";
        return cluster;
    }

    /** Ten queries come back after forty minutes. */
    private static void learn(Cluster cluster, Cluster.Broker broker) {
        IntStream.range(0, 10).forEach(i -> broker.search("query " + i));
        cluster.pass(40 * MINUTE);
        IntStream.range(0, 10).forEach(i -> broker.search("query " + i));
        cluster.pass(1_100);
    }

    private static String statusAfter(Cluster cluster, Cluster.Broker broker, String query, long millis) {
        broker.search(query);
        cluster.pass(millis);
        return broker.search(query).statuses();
    }
}
