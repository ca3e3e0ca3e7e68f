package io.longpole.broker.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConcurrencyLimitTest {
    private final ConcurrencyLimit limit = new ConcurrencyLimit(4_096, Duration.ofMillis(200));

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            many searches that only wait        | 1 1 1 1 1 1 1 1 1 1 1 1     | 4000 | 4096
            a short burst                       | 400 300 1 400 300 1         | 4000 | 4096
            a busy loop that does no harm       | 150 150 150 150 150 150 150 | 4000 | 4096
            a few clients that wait their turn  | 400 400 400 400             | 200  | 4096
            a pause, with no more under way     | 1 900 400 400 400 400       | 2000 | 4096
            a queue that stands                 | 400 400                     | 1000 | 750
            and goes on standing                | 400 400 50                  | 1000 | 562
            """)
    void itFallsOnlyUnderAStandingQueueThatDoesHarm(String behaviour, String lagsMillis, int underWay, int expected) {
        Stream.of(lagsMillis.split(" ")).forEach(lag -> limit.sample(Duration.ofMillis(Long.parseLong(lag)), underWay));

        assertThat(limit.get()).as(behaviour).isEqualTo(expected);
    }

    @Test
    void itFallsWhenSearchesPileUpOnThoseThatWereWaiting() {
        limit.sample(Duration.ZERO, 2_000);
        IntStream.of(2_200, 2_400, 2_600).forEach(underWay -> limit.sample(Duration.ofMillis(400), underWay));

        assertThat(limit.get()).isEqualTo(1_950);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            the defaults       | 200ms | 3s    | 3s  | 6s  | 200
            a short wait       | 50ms  | 300ms | 3s  | 6s  | 200
            long waits         | 200ms | 30s   | 60s | 90s | 2000
            a shorter route    | 200ms | 30s   | 60s | 15s | 1000
            a long Redis limit | 5s    | 30s   | 60s | 90s | 5000
            """)
    void aLagDoesHarmLaterWhereSearchesMayWaitLonger(
            String settings, String redis, String first, String second, String route, int millis, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  redis: {timeout: %s}
                  resources:
                    first: {type: mock, wait: %s, timeout: 60s}
                    second: {type: mock, wait: %s, timeout: 60s}
                  routes:
                    both: {tiers: [first, second], wait: %s}
                """.formatted(redis, first, second, route));

        assertThat(ConcurrencyLimit.harmfulLag(Settings.load(Optional.of(file), Map.of())))
                .as(settings)
                .hasMillis(millis);
    }

    @Test
    void itNeverShutsAllOutAndIsBackWithinSecondsOfTheLoadsEnd() {
        IntStream.range(0, 100).forEach(tick -> limit.sample(Duration.ofMillis(400), 1_000));
        assertThat(limit.get()).isEqualTo(32);

        IntStream.range(0, 80).forEach(tick -> limit.sample(Duration.ZERO, 0));
        assertThat(limit.get()).isEqualTo(4_096);
    }
}
