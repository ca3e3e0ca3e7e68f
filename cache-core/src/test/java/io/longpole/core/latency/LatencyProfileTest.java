package io.longpole.core.latency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.longpole.core.latency.LatencyProfile.Draw;
import io.longpole.core.query.QueryText;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LatencyProfileTest {
    @Test
    void logNormalHasItsMedianAndP95() {
        double[] sorted = overManyQueries(new Distribution.LogNormal(200, 900));

        assertThat(sorted[10_000]).isCloseTo(200, withinPercentage(3));
        assertThat(sorted[19_000]).isCloseTo(900, withinPercentage(5));
    }

    @Test
    void uniformFillsItsRange() {
        double[] sorted = overManyQueries(new Distribution.Uniform(100, 300));

        assertThat(sorted[0]).isBetween(100.0, 101.0);
        assertThat(sorted[10_000]).isBetween(195.0, 205.0);
        assertThat(sorted[19_999]).isBetween(299.0, 300.0);
    }

    @Test
    void samplesAreTheOnlyValuesDrawn() {
        assertThat(overManyQueries(new Distribution.Samples(List.of(5.0, 70.0))))
                .containsOnly(5, 70);
    }

    @Test
    void onlyAPerCallDrawChangesBetweenCalls() {
        var range = new Distribution.Uniform(0, 1_000);
        var stable = new LatencyProfile(range, Draw.PER_QUERY);
        var fresh = new LatencyProfile(range, Draw.PER_CALL);

        assertThat(stable.millis(1, 2, 3)).isEqualTo(stable.millis(1, 2, 4)).isNotEqualTo(stable.millis(2, 2, 3));
        assertThat(fresh.millis(1, 2, 3)).isNotEqualTo(fresh.millis(1, 2, 4));
    }

    private static double[] overManyQueries(Distribution distribution) {
        var profile = new LatencyProfile(distribution, Draw.PER_QUERY);
        return IntStream.range(0, 20_000)
                .mapToDouble(i -> profile.millis(1, QueryText.seedOf("q" + i), 0))
                .sorted()
                .toArray();
    }
}
