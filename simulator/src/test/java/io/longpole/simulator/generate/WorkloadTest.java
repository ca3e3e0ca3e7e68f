package io.longpole.simulator.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.longpole.simulator.log.LoggedRequest;
import io.longpole.simulator.log.Logs;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.log.Reuse;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class WorkloadTest {
    private static final Workload SMALL = Workload.SITE.withRequests(2_000);

    @Test
    void seedDecidesTheLog() {
        List<LoggedRequest> log = SMALL.generate(1).toList();

        assertThat(log).hasSize(2_000).isEqualTo(SMALL.generate(1).toList());
        assertThat(log).isNotEqualTo(SMALL.generate(2).toList());
    }

    @Test
    void requestsArriveInOrderAtTheGivenRate() {
        long[] times = SMALL.generate(1).mapToLong(LoggedRequest::timeMillis).toArray();

        assertThat(times).isSorted();
        assertThat(times.length * 1000.0 / (times[times.length - 1] - times[0])).isBetween(18.0, 22.0);
    }

    @Test
    void thesisPresetHasTheThesisFigures() {
        QueryLog log = Logs.of(Workload.THESIS);
        var tableA1 = Map.of(10_000, 19.448, 50_000, 28.965, 100_000, 33.542);

        assertThat(log.distinctQueries()).isCloseTo(306_444, withinPercentage(1));
        tableA1.forEach((size, hitRate) ->
                assertThat(new Reuse(log).lruHitRate(size, 300_000)).isCloseTo(hitRate, within(1.0)));
    }

    @Test
    void differentNumbersNeverSpellTheSameQuery() {
        var phrases = new Phrases();
        LongStream numbers = LongStream.concat(LongStream.range(0, 250_000), LongStream.range(2_350_000, 2_450_000));

        assertThat(numbers.mapToObj(phrases::spell).distinct().count()).isEqualTo(350_000);
    }
}
