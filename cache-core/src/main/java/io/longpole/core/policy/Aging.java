package io.longpole.core.policy;

import java.util.List;

/** The L of the greedy-dual rules, which rises with each victim so that idle queries fall behind: one a partition. */
public record Aging(List<Double> levels) {
    /** The aging of a new policy, or of one that has no L. */
    public static final Aging NONE = new Aging(List.of());

    public Aging {
        levels = List.copyOf(levels);
    }

    /** The L of a partition, or 0 where none was kept. */
    public double level(int partition) {
        return partition < levels.size() ? levels.get(partition) : 0;
    }
}
