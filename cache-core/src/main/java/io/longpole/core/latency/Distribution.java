package io.longpole.core.latency;

import java.util.List;
import java.util.random.RandomGenerator;

/** How a resource's response times are spread. */
public sealed interface Distribution {
    /** Draws one response time. */
    double drawMillis(RandomGenerator random);

    /** Always the same time. */
    record Fixed(double millis) implements Distribution {
        public Fixed {
            require(millis >= 0, "a latency cannot be negative");
        }

        @Override
        public double drawMillis(RandomGenerator random) {
            return millis;
        }
    }

    /** Any time between two bounds, all equally likely. */
    record Uniform(double minMillis, double maxMillis) implements Distribution {
        public Uniform {
            require(0 <= minMillis && minMillis <= maxMillis, "min must lie between 0 and max");
        }

        @Override
        public double drawMillis(RandomGenerator random) {
            return minMillis + random.nextDouble() * (maxMillis - minMillis);
        }
    }

    /** The long-tailed shape of most real services, given by the two figures that people know. */
    record LogNormal(double medianMillis, double p95Millis) implements Distribution {
        private static final double Z_95 = 1.6448536269514722;

        public LogNormal {
            require(0 < medianMillis && medianMillis <= p95Millis, "median must be above 0 and at most p95");
        }

        @Override
        public double drawMillis(RandomGenerator random) {
            return medianMillis * Math.pow(p95Millis / medianMillis, random.nextGaussian() / Z_95);
        }
    }

    /** One of a list of measured times. */
    record Samples(List<Double> millis) implements Distribution {
        public Samples {
            millis = List.copyOf(millis);
            require(!millis.isEmpty(), "there must be at least one sample");
            require(millis.stream().allMatch(sample -> sample >= 0), "a latency cannot be negative");
        }

        @Override
        public double drawMillis(RandomGenerator random) {
            return millis.get(random.nextInt(millis.size()));
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
