package io.longpole.core.policy;

import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PopularityDrivenTest {
    private static final long NAPSTER = 0;

    private final TestCache cache = new TestCache("pdr", slots(3, 1).withUnpopularShare(1 / 3.0));

    @Test
    void fusedPopularityIsThatOfThePapersExample() {
        var popularity = new Popularity(200, 7);

        popularity.add("weekly", listWithNapsterAt(2));
        IntStream.of(15, 10, 5, 1, 8, 9, 12).forEach(rank -> popularity.add("daily", listWithNapsterAt(rank)));

        assertThat(popularity.of(NAPSTER)).isCloseTo(0.97857, within(0.000005));
    }

    @Test
    void absenceCountsAsZeroUntilTheListIsForgotten() {
        var popularity = new Popularity(200, 2);
        popularity.add("daily", listWithNapsterAt(1));

        popularity.add("daily", List.of(7L));
        assertThat(popularity.of(NAPSTER)).isEqualTo(0.5);

        popularity.add("daily", List.of(7L));
        assertThat(popularity.of(NAPSTER)).isZero();
    }

    @Test
    void popularNewcomerTakesTheSlotOfTheLeastReferenced() {
        cache.policy().onPopularList("chart", List.of(1L));

        cache.askEach(50, 50, 51, 52, 52, 1);

        assertThat(cache.queries()).containsExactly(1L, 50L, 52L);
    }

    @Test
    void popularQueriesCompeteAmongThemselvesRatherThanTakeTheReservedShare() {
        cache.policy().onPopularList("chart", List.of(1L, 2L, 3L, 4L));

        cache.askEach(2, 3, 4);
        assertThat(cache.queries()).containsExactly(2L, 3L);

        cache.askEach(1, 50, 51);
        assertThat(cache.queries()).containsExactly(1L, 2L, 51L);
    }

    @Test
    void newListEvictsNothingAndLeavesNoRoomForTheUnpopular() {
        cache.askEach(1, 2, 3);

        cache.policy().onPopularList("chart", List.of(1L, 2L, 3L));
        cache.askEach(3, 50);

        assertThat(cache.queries()).containsExactly(1L, 2L, 3L);
    }

    @Test
    void withoutListsYesterdaysTrafficDecidesWhatIsPopular() {
        cache.askEach(1, 1, 50, 51);

        cache.setTime(Duration.ofDays(1).toMillis());
        cache.askEach(50, 50, 50, 51, 51, 51, 52);

        assertThat(cache.queries()).containsExactly(1L, 51L, 52L);
    }

    private static List<Long> listWithNapsterAt(int rank) {
        return LongStream.rangeClosed(1, 50)
                .map(place -> place == rank ? NAPSTER : place)
                .boxed()
                .toList();
    }
}
