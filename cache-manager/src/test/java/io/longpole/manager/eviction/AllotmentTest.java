package io.longpole.manager.eviction;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AllotmentTest {
    private long nanos;
    private final Allotment allotment = new Allotment(() -> nanos);

    @Test
    void takesFreeShardsUpToItsDueAndGivesUpOnlyTheSurplus() {
        allotment.setDue(3);
        assertThat(Stream.of(0, 1, 2, 3).filter(shard -> allotment.claim(shard, Duration.ZERO)))
                .containsExactly(0, 1, 2);
        assertThat(givenUp()).isEmpty();

        allotment.setDue(1);

        assertThat(givenUp()).containsExactly(0, 1);
        assertThat(allotment.holds(2)).isTrue();
    }

    @Test
    void standsInForAWhileOnAShardThatNoOtherManagerTakes() {
        assertThat(allotment.claim(0, Allotment.NEGLECT.minusMillis(1))).isFalse();
        assertThat(allotment.claim(0, Allotment.NEGLECT)).isTrue();
        assertThat(givenUp()).isEmpty();

        nanos += Allotment.STAND_IN.toNanos();

        assertThat(givenUp()).containsExactly(0);
    }

    @Test
    void aChangeAmongTheManagersEndsTheStandingIn() {
        Stream.of(0, 1).forEach(shard -> allotment.claim(shard, Allotment.NEGLECT));

        allotment.setDue(1);

        assertThat(givenUp()).containsExactly(0);
    }

    private List<Integer> givenUp() {
        return Stream.of(0, 1, 2, 3).filter(allotment::giveUpIfSurplus).toList();
    }
}
