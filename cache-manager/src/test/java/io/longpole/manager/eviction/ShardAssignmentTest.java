package io.longpole.manager.eviction;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ShardAssignmentTest {
    private long nanos;
    private final ShardAssignment assignment = new ShardAssignment(() -> nanos);

    @Test
    void takesFreeShardsUpToItsDueAndGivesUpOnlyTheSurplus() {
        assignment.setQuota(3);
        assertThat(Stream.of(0, 1, 2, 3).filter(shard -> assignment.claim(shard, Duration.ZERO)))
                .containsExactly(0, 1, 2);
        assertThat(givenUp()).isEmpty();

        assignment.setQuota(1);

        assertThat(givenUp()).containsExactly(0, 1);
        assertThat(assignment.holds(2)).isTrue();
    }

    @Test
    void standsInForAWhileOnAShardThatNoOtherManagerTakes() {
        assertThat(assignment.claim(0, ShardAssignment.TAKEOVER_DELAY.minusMillis(1)))
                .isFalse();
        assertThat(assignment.claim(0, ShardAssignment.TAKEOVER_DELAY)).isTrue();
        assertThat(givenUp()).isEmpty();

        nanos += ShardAssignment.TAKEOVER_HOLD.toNanos();

        assertThat(givenUp()).containsExactly(0);
    }

    @Test
    void aChangeAmongTheManagersEndsTheStandingIn() {
        Stream.of(0, 1).forEach(shard -> assignment.claim(shard, ShardAssignment.TAKEOVER_DELAY));

        assignment.setQuota(1);

        assertThat(givenUp()).containsExactly(0);
    }

    private List<Integer> givenUp() {
        return Stream.of(0, 1, 2, 3).filter(assignment::giveUpIfSurplus).toList();
    }
}
