package io.longpole.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueryIdTest {
    @Test
    void anIdComesBackFromItsBits() {
        assertThat(IntStream.range(0, 1_000).mapToObj(i -> new QueryKey("query " + i, Map.of()).id()))
                .allSatisfy(id -> {
                    assertThat(id.bits().toId()).isEqualTo(id);
                    assertThat(id.bits().number()).isEqualTo(id.number());
                });
    }
}
