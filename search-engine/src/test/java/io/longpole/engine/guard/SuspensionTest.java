package io.longpole.engine.guard;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.store.SuspensionCause;
import io.longpole.engine.store.SuspensionNotice;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuspensionTest {
    private Instant now = Instant.EPOCH;
    private Suspension suspension = new Suspension(() -> now.toEpochMilli(), false);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FAILING       | true  | [5, 5, 5, 5, 5, 5, 5, 5]
            FAILING       | false | [5, 10, 20, 40, 80, 160, 300, 300]
            RATE_LIMITED  | true  | [5, 10, 20, 40, 80, 160, 300, 300]
            OUT_OF_CREDIT | false | [300, 600, 1200, 2400, 3600, 3600, 3600, 3600]
            """)
    void pausesGrowByTheirCauseAndAnAnswerStartsThemOver(SuspensionCause cause, boolean isFree, String seconds) {
        suspension = new Suspension(() -> now.toEpochMilli(), isFree);
        assertThat(Stream.generate(() -> sitOut(cause)).limit(8).toList()).hasToString(seconds);

        suspension.answered();

        assertThat(seconds).startsWith("[" + sitOut(cause) + ",");
    }

    @Test
    void callsThatEndDuringAPauseNeitherLengthenNorResetIt() {
        begin(SuspensionCause.FAILING, "first");

        assertThat(begin(SuspensionCause.FAILING, "second")).isEmpty();
        suspension.answered();

        assertThat(suspension.reason()).contains("first");
        now = now.plusSeconds(5);
        assertThat(sitOut(SuspensionCause.FAILING)).isEqualTo(10);
    }

    @Test
    void runningOutOfCreditLengthensAShortPauseOnce() {
        begin(SuspensionCause.RATE_LIMITED, "too fast");

        assertThat(begin(SuspensionCause.OUT_OF_CREDIT, "spent").orElseThrow().left())
                .hasMinutes(5);
        assertThat(begin(SuspensionCause.OUT_OF_CREDIT, "spent")).isEmpty();
    }

    @Test
    void retryAfterIsHonouredFromASecondToAnHourAndNeverShortensAPause() {
        assertThat(asked(Duration.ZERO)).contains(Duration.ofSeconds(1));
        assertThat(asked(Duration.ofDays(400))).contains(Duration.ofHours(1));
        assertThat(asked(Duration.ofMinutes(1))).isEmpty();
    }

    @Test
    void aPauseGrowsFromThatOfAnotherBroker() {
        suspension.adopt(new SuspensionNotice(SuspensionCause.FAILING, "elsewhere", "", Duration.ofSeconds(20)), 0);
        now = now.plusSeconds(20);

        assertThat(sitOut(SuspensionCause.FAILING)).isEqualTo(40);
    }

    @Test
    void onlyASuspensionThatRedisOnceHadIsLiftedByItsAbsence() {
        begin(SuspensionCause.OUT_OF_CREDIT, "spent");
        assertThat(suspension.liftIfSharedBefore(10)).isFalse();
        suspension.shared(20);
        assertThat(suspension.liftIfSharedBefore(15)).isFalse();

        assertThat(suspension.liftIfSharedBefore(25)).isTrue();
        assertThat(suspension.reason()).isEmpty();
        assertThat(sitOut(SuspensionCause.FAILING)).isEqualTo(5);
    }

    private Optional<SuspensionNotice> begin(SuspensionCause cause, String reason) {
        return suspension.begin(cause, reason, "", Optional.empty());
    }

    private Optional<Duration> asked(Duration pause) {
        return suspension
                .begin(SuspensionCause.RATE_LIMITED, "", "", Optional.of(pause))
                .map(SuspensionNotice::left);
    }

    private long sitOut(SuspensionCause cause) {
        Duration length = begin(cause, "why").orElseThrow().left();
        now = now.plus(length).minusMillis(1);
        assertThat(suspension.reason()).isPresent();
        now = now.plusMillis(1);
        return length.toSeconds();
    }
}
