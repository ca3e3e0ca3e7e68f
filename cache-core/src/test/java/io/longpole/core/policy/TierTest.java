package io.longpole.core.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TierTest {
    private static final ResourceSet FOUR = ResourceSet.first(4);

    /** A negative time is that of a failure. */
    @ParameterizedTest
    @CsvSource({
        "4, 30 10 40 20, 2",
        "3, 30 10 40 20, 0",
        "1, 30 10 40 20, 1",
        "2, 30 -10 40 20, 0",
        "3, 30 -10 -40 20, 2",
        "2, 0 0 40 20, 1"
    })
    void itEndsWithItsNthAnswerOrElseWithItsLastCall(int quorum, String times, int longPole) {
        int[] millis = Stream.of(times.split(" ")).mapToInt(Integer::parseInt).toArray();

        assertThat(new Tier(FOUR, quorum)
                        .longPole(resource -> Math.abs(millis[resource]), resource -> millis[resource] >= 0))
                .isEqualTo(longPole);
    }

    @Test
    void theWaitsOfTiersAddUp() {
        List<Tier> tiers = List.of(Tier.of(ResourceSet.of(0, 63)), new Tier(ResourceSet.of(5, 7), 1));

        assertThat(Tier.totalWait(tiers, resource -> resource, resource -> true))
                .isEqualTo(68);
    }

    @Test
    void thoseAfterTheQuorumAreLateUnlessItIsNeverMet() {
        assertThat(new Tier(FOUR, 2).late(resource -> resource, resource -> resource != 0))
                .isEqualTo(ResourceSet.of(3));
        assertThat(new Tier(FOUR, 2).late(resource -> resource, resource -> resource == 0))
                .isEqualTo(ResourceSet.EMPTY);
    }

    @Test
    void hitsThatMeetTheQuorumLeaveNothingToCall() {
        assertThat(new Tier(FOUR, 2).calls(ResourceSet.of(1, 9))).isEqualTo(ResourceSet.of(0, 2, 3));
        assertThat(new Tier(FOUR, 2).calls(ResourceSet.of(1, 3))).isEqualTo(ResourceSet.EMPTY);
    }
}
