package io.longpole.simulator.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.simulator.log.Logs;
import io.longpole.simulator.sweep.CacheSize;
import io.longpole.simulator.sweep.Scenario;
import io.longpole.simulator.sweep.Scenarios;
import io.longpole.simulator.sweep.Sweep;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RecommendationTest {
    @Test
    void smallestSizeWithNearlyAllOfTheSavingIsChosen() {
        Scenario cycle = Scenarios.of(Logs.of("a\nb\nc\n".repeat(10)), 0);

        Recommendation advice = advise(cycle, List.of("ql-lru"), 100, 3, 2);

        assertThat(advice.headline()).startsWith("Use ql-lru with room for 3 queries: it saves 90.0%");
        assertThat(advice.settings()).contains("capacity: 30 entries");
    }

    @Test
    void boundsAndPeersAreMentionedButNeverRecommended() {
        Recommendation advice =
                advise(Scenarios.generated(3_000), List.of("infinite", "static-optimal", "caffeine"), 20);

        assertThat(advice.run().policy()).isEqualTo("ql-lru");
        assertThat(advice.reasons())
                .anyMatch(reason -> reason.matches("static-optimal saves .* only in the simulator."))
                .anyMatch(reason -> reason.startsWith("No cache can save more than"));
    }

    @Test
    void logWithoutRepeatsIsToldSo() {
        assertThat(advise(Scenarios.of(Logs.of("a\nb\nc\n"), 0), List.of("gpacs"), 1, 2)
                        .headline())
                .startsWith("A cache would save little");
    }

    private static Recommendation advise(Scenario scenario, List<String> policies, long... sizes) {
        var sweep = new Sweep(
                policies, LongStream.of(sizes).mapToObj(CacheSize::queries).toList());
        return Recommendation.of(sweep.run(scenario, 1, done -> {}));
    }
}
