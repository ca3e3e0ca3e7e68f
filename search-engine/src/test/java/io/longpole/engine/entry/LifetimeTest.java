package io.longpole.engine.entry;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.PageDetails;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LifetimeTest {
    private static final Settings SETTINGS = Settings.load(
            Optional.empty(),
            Map.of(
                    "LONGPOLE_RESOURCES_A_TYPE", "mock",
                    "LONGPOLE_CACHE_UPSTREAM_CACHE_CONTROL", "true",
                    "LONGPOLE_CACHE_STALE_IF_ERROR", "100s"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            max-age=60                   | 100
            s-maxage=60                  | 0
            max-age=5, S-MAXAGE=60       | 0
            max-age=60, must-revalidate  | 0
            max-age=60, proxy-revalidate | 0
            """)
    void aResourceCanForbidServingItsAnswerStale(String cacheControl, long staleSeconds) {
        var page = new Page(
                List.of(new Result("https://a.example/", "", "", "", "")),
                PageDetails.NONE,
                cacheControl,
                Duration.ZERO);

        assertThat(Lifetime.of(
                        SETTINGS.resources().get(0), SETTINGS.resources().get(0).ttl(), page))
                .isEqualTo(new Lifetime(Duration.ofSeconds(60), Duration.ofSeconds(staleSeconds)));
    }
}
