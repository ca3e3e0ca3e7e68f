package io.longpole.broker.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BodyPrefixTest {
    private static final String START = "{\"results\": [" + "\"größer\", ".repeat(5_000);

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 65_534, 65_535, 65_536, 140_000})
    void eachEndMakesAWholeBodyPlainAndCompressed(int length) throws IOException {
        var prefix = new BodyPrefix(START.getBytes(UTF_8));
        prefix.followedBy(Body.JSON, "an earlier end".getBytes(UTF_8)).gzipped();
        String end = "e".repeat(length);

        Body body = prefix.followedBy(Body.JSON, end.getBytes(UTF_8));

        assertThat(body.plain().toString()).isEqualTo(START + end);
        assertThat(body.gzipped().length()).isLessThan(length + 1_000);
        try (var gzip =
                new GZIPInputStream(new ByteArrayInputStream(body.gzipped().getBytes()))) {
            assertThat(new String(gzip.readAllBytes(), UTF_8)).isEqualTo(START + end);
        }
    }
}
