package io.longpole.broker.observe;

import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.stream.LongStream;

/** The buckets of every latency histogram. There are few, since each resource multiplies them. */
public final class Latencies {
    private Latencies() {}

    public static Timer.Builder timer(String name) {
        return Timer.builder(name)
                .serviceLevelObjectives(LongStream.of(1, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new));
    }
}
