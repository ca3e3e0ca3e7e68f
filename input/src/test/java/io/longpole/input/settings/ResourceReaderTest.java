package io.longpole.input.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResourceReaderTest {
    @TempDir
    Path folder;

    @Test
    void aResourceTakesItsFreshnessFromTheCacheUnlessItHasItsOwn() throws IOException {
        assertThat(read("ttl: 2h, stale-if-error: 1d, empty-ttl: 0s", "stale-if-error: 5m")
                        .freshness())
                .isEqualTo(new Freshness(
                        Duration.ofHours(2),
                        Optional.empty(),
                        0.8,
                        Duration.ZERO,
                        Duration.ofMinutes(1),
                        false,
                        Duration.ZERO,
                        Duration.ofMinutes(5)));
    }

    @ParameterizedTest
    @CsvSource({"10/s,10,PT1S", "600 / min,600,PT1M", "2000/30d,2000,P30D"})
    void aRateIsCallsAndAPeriod(String text, int calls, Duration period) throws IOException {
        assertThat(read("", "rate-limit: " + text).limits().rate()).contains(new Rate(calls, period));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "weight: 2|true",
                "fee: 0.01|false",
                "fee: 0.01, refresh-ahead: 5/h|true",
                "ttl: 5s|false",
                "forward-headers: Cookie|false",
                "refresh-ahead: off|false"
            })
    void refreshingAheadIsOnByItselfOnlyWhereItIsFree(String settings, boolean isOn) throws IOException {
        assertThat(read("", settings).limits().refreshBudget().isPresent()).isEqualTo(isOn);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rate-limit: 10|rate-limit: expected from 1 to 100000 calls",
                "rate-limit: 0/s|rate-limit: expected from 1 to 100000 calls",
                "rate-limit: 5/0s|rate-limit: expected a time from 1s",
                "concurrency-limit: 0|concurrency-limit: expected a whole number from 1 to 1024",
                "weight: -1|weight: expected a number from 0 to 1000",
                "categories: [\"a,b\"]|categories: expected a name",
                "forward-headers: [Host]|host belongs to the client's own request",
                "forward-headers: [\"Authorization: hunter2\"]|expected only the names of headers",
                "forward-headers: Cookie, refresh-ahead: 1/s|refresh-ahead: cannot be on with forward-headers"
            })
    void aBadValueIsNamed(String settings, String message) {
        assertThatThrownBy(() -> read("", settings))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    private ResourceSettings read(String cache, String resource) throws IOException {
        String yaml = "longpole: {cache: {%s}, resources: {one: {type: mock, %s}}}".formatted(cache, resource);
        return Settings.load(Optional.of(Files.writeString(folder.resolve("longpole.yaml"), yaml)), Map.of())
                .resources()
                .get(0);
    }
}
