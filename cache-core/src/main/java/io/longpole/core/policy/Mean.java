package io.longpole.core.policy;

/** A running mean, which is 0 before the first sample. */
final class Mean {
    private long count;
    private double value;

    void add(double sample) {
        value += (sample - value) / (double) ++count;
    }

    double value() {
        return value;
    }
}
