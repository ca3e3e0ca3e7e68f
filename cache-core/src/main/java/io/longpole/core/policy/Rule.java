package io.longpole.core.policy;

import java.util.Locale;

/**
 * The six ways to value what is cached, from Ozcan, Altingovde and Ulusoy, "Cost-Aware Strategies for Query Result
 * Caching in Web Search Engines" (2011). Each value has the form {@code worth × weight + L}, and the lowest leaves first.
 */
enum Rule {
    /** All values are equal, so the tie-break decides: the least recently requested query. */
    LRU,
    /** F. */
    LFU,
    /** C. */
    LCU,
    /** C × F^K. */
    LFCU,
    /** C / S + L. */
    GDS,
    /** C / S × F^K + L. */
    GDSF;

    /** The factor that comes from cost and size. */
    double worth(double cost, long size) {
        return switch (this) {
            case LRU, LFU -> 1;
            case LCU, LFCU -> cost;
            case GDS, GDSF -> cost / size;
        };
    }

    /** The factor that comes from frequency. */
    double weight(long frequency, double k) {
        return switch (this) {
            case LRU, LCU, GDS -> 1;
            case LFU -> frequency;
            case LFCU, GDSF -> frequency == 1 ? 1 : Math.pow((double) frequency, k);
        };
    }

    /** Whether L follows the victims' values; otherwise it stays 0. */
    boolean ages() {
        return this == GDS || this == GDSF;
    }

    boolean isCostAware() {
        return this != LRU && this != LFU;
    }

    /** The rule as it is spelt in a policy's name. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
