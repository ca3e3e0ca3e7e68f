package io.longpole.broker.resource;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SuspensionTest {
    private Instant now = Instant.EPOCH;
    private final Suspension suspension = new Suspension(((InstantSource) () -> now).withZone(ZoneOffset.UTC));

    @Test
    void pausesDoubleUpToFiveMinutesAndAnAnswerStartsThemOver() {
        assertThat(Stream.generate(this::sitOutAPause).limit(8))
                .containsExactly(5L, 10L, 20L, 40L, 80L, 160L, 300L, 300L);

        suspension.answered();

        assertThat(sitOutAPause()).isEqualTo(5);
    }

    @Test
    void callsThatEndDuringAPauseNeitherLengthenNorResetIt() {
        suspension.beginGrowing("first");

        assertThat(suspension.beginGrowing("second")).isEmpty();
        suspension.answered();

        assertThat(suspension.reason()).contains("first");
        now = now.plusSeconds(5);
        assertThat(sitOutAPause()).isEqualTo(10);
    }

    @Test
    void retryAfterIsHonouredFromASecondToAnHourAndNeverShortensAPause() {
        assertThat(suspension.beginAsAsked(Duration.ZERO, "").orElseThrow().length())
                .hasSeconds(1);
        assertThat(suspension
                        .beginAsAsked(Duration.ofDays(400), "")
                        .orElseThrow()
                        .length())
                .hasHours(1);
        assertThat(suspension.beginAsAsked(Duration.ofMinutes(1), "")).isEmpty();
    }

    @Test
    void aPauseGrowsFromThatOfAnotherBroker() {
        suspension.adopt(Duration.ofSeconds(20), "elsewhere");
        now = now.plusSeconds(20);

        assertThat(sitOutAPause()).isEqualTo(40);
    }

    private long sitOutAPause() {
        Duration length = suspension.beginGrowing("failing").orElseThrow().length();
        now = now.plus(length).minusMillis(1);
        assertThat(suspension.reason()).isPresent();
        now = now.plusMillis(1);
        return length.toSeconds();
    }
}
