package io.longpole.mock;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.settings.MockBehavior;
import io.longpole.mock.MockResource.Outcome;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MockResourceTest {
    @Test
    void faultsComeAtTheirRates() {
        var resource = new MockResource(
                "web",
                MockBehavior.parse(
                        "{latency: 5ms, error-rate: 10%, throttle-rate: 20%, retry-after: 7s, hang-rate: 30%}"));

        Map<Outcome, Long> outcomes = Stream.generate(() -> resource.call("cats"))
                .limit(10_000)
                .collect(groupingBy(outcome -> outcome, counting()));

        assertThat(outcomes.get(new Outcome.Fail(Duration.ofMillis(5)))).isBetween(900L, 1_100L);
        assertThat(outcomes.get(new Outcome.Throttle(Duration.ofSeconds(7)))).isBetween(1_850L, 2_150L);
        assertThat(outcomes.get(new Outcome.Hang())).isBetween(2_800L, 3_200L);
        assertThat(outcomes.get(new Outcome.Answer(Duration.ofMillis(5)))).isBetween(3_800L, 4_200L);
        assertThat(resource.calls()).isEqualTo(10_000);
    }

    @Test
    void latencyStaysWithItsQueryUnlessDrawnPerCall() {
        var resource = new MockResource("web", MockBehavior.parse("latency: {min: 0s, max: 1s}"));
        assertThat(resource.call("cats")).isEqualTo(resource.call("cats")).isNotEqualTo(resource.call("dogs"));

        resource.reconfigure(MockBehavior.parse("{latency: {min: 0s, max: 1s}, latency-draw: per-call}"));

        assertThat(resource.call("cats")).isNotEqualTo(resource.call("cats"));
    }
}
