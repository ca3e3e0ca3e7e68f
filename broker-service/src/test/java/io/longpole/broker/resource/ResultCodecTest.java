package io.longpole.broker.resource;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.broker.connector.Result;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ResultCodecTest {
    private static final List<Result> RESULTS =
            List.of(new Result("https://a.example", "Café \"猫\"", "two\nlines", "", "2024-01-02"));

    @Test
    void aBodyOfFormatOneStillOpens() {
        String stored = "[[\"https://a.example\",\"Café \\\"猫\\\"\",\"two\\nlines\",\"\",\"2024-01-02\"]]";

        assertThat(ResultCodec.decode(Buffer.buffer(stored))).contains(RESULTS);
    }

    @Test
    void onlyAWholeBodyIsRead() {
        Buffer body = ResultCodec.encode(RESULTS);

        assertThat(ResultCodec.decode(body)).contains(RESULTS);
        assertThat(ResultCodec.decode(ResultCodec.encode(List.of()))).contains(List.of());
        for (int length = 0; length < body.length(); length++) {
            assertThat(ResultCodec.decode(body.getBuffer(0, length))).isIn(Optional.empty(), Optional.of(RESULTS));
        }
    }

    @Test
    void aChangeToAnyByteIsNoticed() {
        Buffer body = ResultCodec.encode(RESULTS);

        for (int index = 0; index < body.length(); index++) {
            assertThat(ResultCodec.decode(body.copy().setByte(index, (byte) (body.getByte(index) ^ 1))))
                    .isEmpty();
        }
    }
}
