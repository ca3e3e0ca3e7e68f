package io.longpole.core.policy;

import io.longpole.core.cost.CostModel;
import java.util.function.Consumer;

/**
 * The immutable settings of a policy. Each policy reads those that concern it.
 *
 * <p>A value out of range is refused with an {@link IllegalArgumentException} whose message is fit for a user.
 */
public final class PolicyOptions {
    private final int resources;

    // Written only on a fresh copy, before it is returned.
    private Capacity capacity;
    private CostModel costs = CostModel.TIME;
    private double k = 2.5;
    private long seed = 1;

    private PolicyOptions(Capacity capacity, int resources) {
        this.capacity = capacity;
        this.resources = resources;
    }

    /** The defaults for a cache in front of so many resources. Entries of further resources are still accepted. */
    public static PolicyOptions of(Capacity capacity, int resources) {
        require(
                1 <= resources && resources <= ResourceSet.LIMIT,
                "a cache needs between 1 and " + ResourceSet.LIMIT + " resources");
        return new PolicyOptions(capacity, resources);
    }

    public PolicyOptions withCapacity(Capacity capacity) {
        return with(copy -> copy.capacity = capacity);
    }

    /** What the policy tries to save; time by default. */
    public PolicyOptions withCosts(CostModel costs) {
        return with(copy -> copy.costs = costs);
    }

    /** The power to which frequency is raised; 2.5 by default. */
    public PolicyOptions withK(double k) {
        require(0 <= k && k <= 10, "k must be between 0 and 10");
        return with(copy -> copy.k = k);
    }

    /** Seeds the choices of a policy that samples; 1 by default. */
    public PolicyOptions withSeed(long seed) {
        return with(copy -> copy.seed = seed);
    }

    public Capacity capacity() {
        return capacity;
    }

    public int resources() {
        return resources;
    }

    public CostModel costs() {
        return costs;
    }

    double k() {
        return k;
    }

    long seed() {
        return seed;
    }

    private PolicyOptions with(Consumer<PolicyOptions> change) {
        var copy = new PolicyOptions(capacity, resources);
        copy.costs = costs;
        copy.k = k;
        copy.seed = seed;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
