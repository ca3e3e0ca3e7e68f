package io.longpole.input.settings;

import io.longpole.core.latency.LatencyProfile;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * How the mock service plays one resource. The three rates are shares of the calls, and add up to at most 1.
 *
 * @param errorRate answered with a 500
 * @param throttleRate answered with a 429 and {@code retryAfter}
 * @param hangRate never answered
 */
public record MockBehavior(
        LatencyProfile latency, double errorRate, double throttleRate, Duration retryAfter, double hangRate) {

    /**
     * Reads the keys that a {@code mock} resource has in the settings from a request's JSON or YAML. A caller gets
     * neither the machine's files nor its environment this way.
     */
    public static MockBehavior parse(String body) {
        Section section = Section.parse("request body", body, new Overrides(Map.of()));
        return new MockReader(Optional.empty()).read(section.allow(MockReader.KEYS));
    }
}
