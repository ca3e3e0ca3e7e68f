package io.longpole.engine.request;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheControlTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "max-age=60|60",
                "Public, MAX-AGE=\"7\"|7",
                "max-age=5,s-maxage=9|9",
                "max-age=-1|0",
                "max-age|0",
                "max-age=soon|0",
                "max-age=99999999999999999999|2147483647"
            })
    void anAgeIsReadAsTheRfcAdvises(String header, long seconds) {
        assertThat(CacheControl.parse(header).maxAge()).contains(Duration.ofSeconds(seconds));
    }

    @Test
    void aQuotedValueHoldsNoDirectives() {
        assertThat(CacheControl.parse("note=\"no-store, no-cache\"")).isEqualTo(CacheControl.NONE);
    }

    @Test
    void noHeaderBreaksTheParser() {
        var random = new Random(5);
        List<String> pieces =
                List.of("max-age", "s-maxage", "no-store", "=", "\"", ",", " ", "9", "99999999999", "-", "é", "\u0000");
        for (int run = 0; run < 20_000; run++) {
            String header = random.ints(random.nextInt(9), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining());

            assertThat(CacheControl.parse(header).maxAge().orElse(Duration.ZERO).toMillis())
                    .as(header)
                    .isNotNegative();
        }
    }
}
