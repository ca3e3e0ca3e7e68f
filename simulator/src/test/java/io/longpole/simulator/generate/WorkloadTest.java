package io.longpole.simulator.generate;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.simulator.log.LoggedRequest;
import java.util.List;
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
    void differentNumbersNeverSpellTheSameQuery() {
        var phrases = new Phrases();
        LongStream numbers = LongStream.concat(LongStream.range(0, 250_000), LongStream.range(2_350_000, 2_450_000));

        assertThat(numbers.mapToObj(phrases::spell).distinct().count()).isEqualTo(350_000);
    }
}
