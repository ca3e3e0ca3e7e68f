package io.longpole.core.policy;

import io.longpole.core.cost.CostModel;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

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
    private @Nullable Training training;
    private @Nullable Training hindsight;
    private double staticShare = 0.5;
    private OptionalDouble promotionThreshold = OptionalDouble.empty();
    private int listLength = 200;
    private int listHistory = 7;
    private double unpopularShare = 0.05;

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

    /** The log that a static part is filled from. */
    public PolicyOptions withTraining(Training training) {
        return with(copy -> copy.training = training);
    }

    /** The requests that will be measured, which only the bound {@code static-optimal} may know in advance. */
    public PolicyOptions withHindsight(Training hindsight) {
        return with(copy -> copy.hindsight = hindsight);
    }

    /** The share of the capacity that {@code sdc} gives its static part; half by default. */
    public PolicyOptions withStaticShare(double share) {
        require(0 <= share && share <= 1, "the static share must be between 0 and 1");
        return with(copy -> copy.staticShare = share);
    }

    /** The miss cost above which {@code 2p-lru} promotes a hit; by default 0.9 times the mean over all requests. */
    public PolicyOptions withPromotionThreshold(double cost) {
        require(cost >= 0, "the promotion threshold must be 0 or more");
        return with(copy -> copy.promotionThreshold = OptionalDouble.of(cost));
    }

    /** The W of {@code pdr}: how many ranks of a popularity list count; 200 by default. */
    public PolicyOptions withListLength(int ranks) {
        require(ranks >= 1, "a popularity list must have a length of at least 1");
        return with(copy -> copy.listLength = ranks);
    }

    /** How many of each source's latest lists {@code pdr} counts; 7 by default. */
    public PolicyOptions withListHistory(int lists) {
        require(lists >= 1, "at least 1 popularity list must count");
        return with(copy -> copy.listHistory = lists);
    }

    /** The O_np of {@code pdr}: the share of the capacity kept for queries on no list; 5% by default. */
    public PolicyOptions withUnpopularShare(double share) {
        require(0 <= share && share <= 1, "the unpopular share must be between 0 and 1");
        return with(copy -> copy.unpopularShare = share);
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

    public double k() {
        return k;
    }

    long seed() {
        return seed;
    }

    Training training() {
        return required(training, "a static policy needs a training log");
    }

    Training hindsight() {
        return required(hindsight, "static-optimal needs the requests that it will be measured on");
    }

    double staticShare() {
        return staticShare;
    }

    OptionalDouble promotionThreshold() {
        return promotionThreshold;
    }

    int listLength() {
        return listLength;
    }

    public int listHistory() {
        return listHistory;
    }

    double unpopularShare() {
        return unpopularShare;
    }

    private PolicyOptions with(Consumer<PolicyOptions> change) {
        var copy = new PolicyOptions(capacity, resources);
        copy.costs = costs;
        copy.k = k;
        copy.seed = seed;
        copy.training = training;
        copy.hindsight = hindsight;
        copy.staticShare = staticShare;
        copy.promotionThreshold = promotionThreshold;
        copy.listLength = listLength;
        copy.listHistory = listHistory;
        copy.unpopularShare = unpopularShare;
        change.accept(copy);
        return copy;
    }

    private static Training required(@Nullable Training log, String otherwise) {
        if (log == null) {
            throw new IllegalArgumentException(otherwise);
        }
        return log;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
