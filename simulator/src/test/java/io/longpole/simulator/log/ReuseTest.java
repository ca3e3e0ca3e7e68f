package io.longpole.simulator.log;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReuseTest {
    @Test
    void repeatsAreCountedAndAHitDoesNotExtendTheTtl() {
        var reuse = new Reuse(Logs.of("time,query\n0,a\n40,a\n50,b\n80,a\n90,c\n"));

        assertThat(reuse.repeatRate()).isEqualTo(40);
        assertThat(reuse.hitRateWithTtl(Duration.ofMinutes(1))).isEqualTo(20);
        assertThat(reuse.queriesAskedOnce()).isEqualTo(2);
        assertThat(reuse.mostPopular(2)).containsExactly(new Reuse.Popular("a", 3), new Reuse.Popular("b", 1));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 49, 50})
    void lruHitRateAgreesWithAList(int size) {
        List<String> queries =
                new Random(size).ints(1000, 0, 50).mapToObj(i -> "w" + i).toList();
        List<String> cache = new ArrayList<>();
        int hits = 0;
        for (String query : queries) {
            hits += cache.remove(query) ? 1 : 0;
            cache.add(query);
            if (cache.size() > size) {
                cache.remove(0);
            }
        }

        assertThat(new Reuse(Logs.of(queries.stream().collect(joining("\n")))).lruHitRate(size, 0))
                .isEqualTo(hits / 10.0);
    }
}
