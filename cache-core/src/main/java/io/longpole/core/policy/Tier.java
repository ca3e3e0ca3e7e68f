package io.longpole.core.policy;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Resources that a search asks side by side. Its tiers follow one another, so their waits add up.
 *
 * @param quorum how many answers end the tier, hits included; with fewer, it ends with its last call
 */
public record Tier(ResourceSet resources, int quorum) {
    public Tier {
        if (quorum < 1 || quorum > resources.size()) {
            throw new IllegalArgumentException("a tier of " + resources.size() + " cannot have a quorum of " + quorum);
        }
    }

    /** A tier that waits for all of its resources. */
    public static Tier of(ResourceSet resources) {
        return new Tier(resources, resources.size());
    }

    /** The same tier with this quorum, or with all its resources if they are fewer. */
    public Tier withQuorum(int answers) {
        return new Tier(resources, Math.min(answers, resources.size()));
    }

    /** Which of its resources are called: those that are not cached, unless the cached ones meet the quorum. */
    public ResourceSet calls(ResourceSet cached) {
        return resources.intersection(cached).size() >= quorum ? ResourceSet.EMPTY : resources.minus(cached);
    }

    /**
     * The resource with which the tier ends.
     *
     * @param time how long each takes, which is 0 for a hit
     * @param answers false for one that fails
     */
    public int longPole(IntToDoubleFunction time, IntPredicate answers) {
        if (quorum < resources.size()) {
            List<Integer> fastestFirst = resources.stream()
                    .filter(answers)
                    .boxed()
                    .sorted(Comparator.comparingDouble(time::applyAsDouble))
                    .toList();
            if (fastestFirst.size() >= quorum) {
                return fastestFirst.get(quorum - 1);
            }
        }
        // Every search and every simulated request comes by here, so this uses no stream.
        int slowest = 0;
        double longest = -1;
        for (long rest = resources.bits(); rest != 0; rest &= rest - 1) {
            int resource = Long.numberOfTrailingZeros(rest);
            double own = time.applyAsDouble(resource);
            if (own > longest) {
                slowest = resource;
                longest = own;
            }
        }
        return slowest;
    }

    /**
     * Those that answer only after the quorum. Their entries are spare: while the others are cached, losing them costs no wait
     * and no call.
     */
    public ResourceSet late(IntToDoubleFunction time, IntPredicate answers) {
        if (quorum == resources.size()) {
            return ResourceSet.EMPTY;
        }
        double end = time.applyAsDouble(longPole(time, answers));
        return ResourceSet.of(resources.stream()
                .filter(resource -> time.applyAsDouble(resource) > end)
                .toArray());
    }

    /** How long a search waits for these tiers, in the unit of the times. */
    public static double totalWait(List<Tier> tiers, IntToDoubleFunction time, IntPredicate answers) {
        double total = 0;
        for (Tier tier : tiers) {
            total += time.applyAsDouble(tier.longPole(time, answers));
        }
        return total;
    }
}
