package io.longpole.broker.front.searxng;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonArray;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JsonBytesTest {
    @Test
    void everyCharacterStaysText() {
        List<String> strings = IntStream.concat(IntStream.range(0, 0x900), IntStream.of(0x2028, 0xffff, 0x1f600))
                .mapToObj(character -> "a" + Character.toString(character) + "z")
                .toList();

        var parsed = new JsonArray(new JsonBytes(1).strings(strings).toBuffer());

        assertThat(parsed).containsExactlyElementsOf(strings);
    }

    @Test
    void numbersAreJsonEvenAtTheirLimits() {
        var json = new JsonBytes(1).raw('[');

        json.item().number(Long.MIN_VALUE).item().number(0.1).item().number(1e192);

        assertThat(new JsonArray(json.raw(']').toBuffer())).containsExactly(Long.MIN_VALUE, 0.1, 1e192);
    }
}
