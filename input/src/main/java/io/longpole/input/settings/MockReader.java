package io.longpole.input.settings;

import io.longpole.core.latency.Distribution;
import io.longpole.core.latency.LatencyProfile;
import io.longpole.core.latency.LatencyProfile.Draw;
import io.longpole.input.BadInputException;
import io.longpole.input.text.LatencySamples;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a {@link MockBehavior}. */
final class MockReader {
    static final List<String> KEYS =
            List.of("latency", "latency-draw", "error-rate", "throttle-rate", "retry-after", "hang-rate");

    private static final Distribution DEFAULT_LATENCY = new Distribution.LogNormal(80, 250);

    private final Optional<Path> folder;
    private final Map<Path, Map<String, List<Double>>> sampleFiles = new HashMap<>();

    /** Files are looked for in the folder, and refused if there is none. */
    MockReader(Optional<Path> folder) {
        this.folder = folder;
    }

    MockBehavior read(Section resource) {
        var behavior = new MockBehavior(
                new LatencyProfile(
                        resource.checked("latency", () -> distribution(resource)),
                        resource.optional("latency-draw", Values.oneOf(Draw.class))
                                .orElse(Draw.PER_QUERY)),
                resource.optional("error-rate", Values::share).orElse(0.0),
                resource.optional("throttle-rate", Values::share).orElse(0.0),
                resource.optional("retry-after", Values.duration("1s", "1d")).orElse(Duration.ofSeconds(1)),
                resource.optional("hang-rate", Values::share).orElse(0.0));
        if (behavior.errorRate() + behavior.throttleRate() + behavior.hangRate() > 1 + 1e-9) {
            throw resource.fault("error-rate", "adds up to more than 100% with throttle-rate and hang-rate");
        }
        return behavior;
    }

    private Distribution distribution(Section resource) {
        Optional<Double> fixed = resource.singleValue("latency", MockReader::millis);
        if (fixed.isPresent()) {
            return new Distribution.Fixed(fixed.get());
        }
        Section latency = resource.section("latency").allow("min", "max", "median", "p95", "samples", "of", "scale");
        if (setsAny(latency, "min", "max")) {
            latency.allow("min", "max");
            return new Distribution.Uniform(
                    latency.required("min", MockReader::millis), latency.required("max", MockReader::millis));
        }
        if (setsAny(latency, "median", "p95")) {
            latency.allow("median", "p95");
            return new Distribution.LogNormal(
                    latency.required("median", MockReader::millis), latency.required("p95", MockReader::millis));
        }
        return setsAny(latency, "samples", "of", "scale") ? samples(latency) : DEFAULT_LATENCY;
    }

    private Distribution samples(Section latency) {
        Map<String, List<Double>> byResource = latency.required("samples", this::sampleFile);
        String choices = "one of " + String.join(", ", byResource.keySet());
        List<Double> millis = latency.optional(
                        "of",
                        name -> Optional.ofNullable(byResource.get(name))
                                .orElseThrow(() -> Values.expected(choices, name)))
                .or(() -> byResource.size() == 1 ? byResource.values().stream().findAny() : Optional.empty())
                .orElseThrow(() -> latency.fault("of", "is required, since the file holds several: " + choices));
        double scale = latency.optional("scale", Values.number(0, 1_000)).orElse(1.0);
        return new Distribution.Samples(
                millis.stream().map(sample -> sample * scale).toList());
    }

    private Map<String, List<Double>> sampleFile(String name) {
        Path file = folder.orElseThrow(() -> new IllegalArgumentException("only the settings file may name a file"))
                .resolve(name);
        try {
            return sampleFiles.computeIfAbsent(file, LatencySamples::read);
        } catch (BadInputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static boolean setsAny(Section section, String... keys) {
        return Stream.of(keys)
                .anyMatch(key -> section.optional(key, text -> text).isPresent());
    }

    private static double millis(String text) {
        return Values.duration("0s", "10m").apply(text).toNanos() / 1e6;
    }
}
