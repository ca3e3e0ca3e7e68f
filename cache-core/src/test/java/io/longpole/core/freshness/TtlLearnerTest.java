package io.longpole.core.freshness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TtlLearnerTest {
    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final TtlLearner.Bounds BOUNDS = new TtlLearner.Bounds(Duration.ofHours(1), Duration.ofDays(7), 0.8);

    private final TtlLearner learner = new TtlLearner(BOUNDS);
    private final Random random = new Random(1);
    private long now;

    @Test
    void aFewComparisonsChangeNothingAndMoreAtMostDoubleTheirAge() {
        renew(7, hours -> 1);
        assertThat(learner.ttl()).hasHours(1);

        renew(1, hours -> 1);
        assertThat(learner.ttl()).isBetween(Duration.ofMinutes(96), Duration.ofHours(2));
    }

    @ParameterizedTest
    @CsvSource({"1, 100", "0.92, 100", "0.85, 5000"})
    void queriesThatAreRenewedAsSoonAsTheyExpireTakeASteadyResourceToTheLongestTtl(double agreement, int renewals) {
        renew(renewals, hours -> agreement);

        assertThat(learner.ttl()).hasDays(7);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void oneVeryOldComparisonVouchesForNoAge(double agreement) {
        renew(7, hours -> 1);

        learner.observe(now, 1_000 * HOUR, agreement);

        assertThat(learner.ttl()).isLessThanOrEqualTo(Duration.ofHours(2));
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 100, 400})
    void itSettlesWhereAgreementFallsToTheLeast(int lifetimeHours) {
        var hours = new ArrayList<Double>();
        for (int i = 0; i < 3_000; i++) {
            renew(
                    1,
                    age -> random.doubles(10)
                                    .filter(draw -> draw < Math.exp(-age / lifetimeHours))
                                    .count()
                            / 10.0);
            hours.add((double) learner.ttl().toMillis() / HOUR);
        }

        assertThat(hours.subList(500, 3_000))
                .allSatisfy(ttl -> assertThat(Math.exp(-ttl / lifetimeHours)).isBetween(0.76, 0.9));
    }

    @Test
    void answersThatChangeWholeOrNotAtAllRaiseFewFalseAlarms() {
        renew(500, age -> random.nextDouble() < Math.exp(-age / 100) ? 1 : 0);
        int alarms = 0;
        for (int i = 0; i < 10_000; i++) {
            long before = now;
            renew(1, age -> random.nextDouble() < Math.exp(-age / 100) ? 1 : 0);
            alarms += learner.ttlOf(before).equals(BOUNDS.ttl()) ? 1 : 0;
        }

        assertThat(alarms).isLessThan(10);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 0.79})
    void agreementBelowTheLeastNeverRaisesIt(double agreement) {
        for (int i = 0; i < 100; i++) {
            learner.observe(now, random.nextLong(HOUR, 1_000 * HOUR), agreement);

            assertThat(learner.ttl()).hasHours(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 3", "0.5, 6", "0.7, 14"})
    void whenASteadyResourceChangesItFallsFastAndOldEntriesStayShort(double agreement, int comparisons) {
        renew(300, hours -> 1);
        long storedBefore = now;

        renew(comparisons, hours -> agreement);

        assertThat(learner.ttl()).hasHours(1);
        renew(300, hours -> 1);
        assertThat(learner.ttlOf(now)).hasDays(7);
        assertThat(learner.ttlOf(storedBefore)).hasHours(1);
    }

    @Test
    void withNoRoomToGrowItOnlyMeasures() {
        var fixed = new TtlLearner(new TtlLearner.Bounds(BOUNDS.ttl(), BOUNDS.ttl(), 0.8));
        IntStream.range(0, 20).forEach(i -> fixed.observe(i, 50 * HOUR, 0.9));

        assertThat(fixed.ttl()).hasHours(1);
        assertThat(fixed.agreementByAge())
                .singleElement()
                .satisfies(point -> assertThat(point.agreement()).isCloseTo(0.9, within(1e-9)));
    }

    @Test
    void savedStateLoadsUnderOtherBoundsAndDamageNeverPassesThem() {
        renew(300, hours -> 0.9);
        byte[] saved = learner.save();

        assertThat(TtlLearner.load(BOUNDS, saved).ttl()).isEqualTo(learner.ttl());
        assertThat(TtlLearner.load(new TtlLearner.Bounds(BOUNDS.ttl(), BOUNDS.maxTtl(), 0.95), saved)
                        .ttl())
                .isLessThan(Duration.ofDays(1));
        for (int i = 0; i < 2_000; i++) {
            byte[] damaged = Arrays.copyOf(saved, i % 2 == 0 ? saved.length : 1 + random.nextInt(saved.length));
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();

            assertThat(TtlLearner.load(BOUNDS, damaged).ttl()).isBetween(BOUNDS.ttl(), BOUNDS.maxTtl());
        }
    }

    /** Compares entries that are just as old as the TTL. Their agreement is a function of that age in hours. */
    private void renew(int entries, DoubleUnaryOperator agreement) {
        for (int i = 0; i < entries; i++) {
            long age = learner.ttl().toMillis();
            learner.observe(++now, age, agreement.applyAsDouble((double) age / HOUR));
        }
    }
}
