package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Frees the needed room at the least total loss: the dynamic programme of Bakkal (2015), section 3.4.1.
 *
 * <p>A plan takes at most one of the {@link Prefixes} of each query, and loses the prefix's value for each unit that it
 * frees. Under {@code lcu} that is the added miss cost. The thesis fills a table with a column for each amount freed;
 * bytes are too many for that, so only plans that no other beats in both room and loss are kept.
 *
 * <p>No unit can be freed for less than the value on top of the heap. That bounds what any plan can still achieve, and
 * spares most of the work. The worst case is still every query for every eviction.
 */
final class OptimalSearch implements VictimSearch {
    @Override
    public List<Victim> next(QueryHeap heap, Valuation valuation, long needed) {
        var programme = new Solver(valuation, needed, heap.first().value);
        heap.descend(programme::extendWith);
        return programme.bestVictims();
    }

    /** Victims as a linked list, so that plans share what they have in common. */
    private record Plan(
            long freed,
            double loss,
            @Nullable Victim last,
            @Nullable Plan before) {}

    private static final class Solver {
        private final Valuation valuation;
        private final long needed;
        private final double lowestValue;

        /** By room freed, which counts only up to what is needed. Losses rise with it. */
        private final NavigableMap<Long, Plan> plans = new TreeMap<>(Map.of(0L, new Plan(0, 0, null, null)));

        /** That of the best plan that frees enough. */
        private double leastLoss = Double.POSITIVE_INFINITY;

        Solver(Valuation valuation, long needed, double lowestValue) {
            this.valuation = valuation;
            this.needed = needed;
            this.lowestValue = lowestValue;
        }

        /** Returns false if neither this query nor any of higher value can improve on the best complete plan. */
        boolean extendWith(RankedQuery query) {
            if (!isPromising(1, query.value)) {
                return false;
            }
            var extended = new ArrayList<Plan>();
            Prefixes.forEach(query, (resources, size, addedCost) -> {
                var victim = new Victim(query, resources, valuation.valueOf(query, addedCost / size));
                double loss = victim.value() * size;
                if (isPromising(size, loss)) {
                    for (Plan plan : plans.headMap(needed).values()) {
                        if (isPromising(plan.freed + size, plan.loss + loss)) {
                            extended.add(new Plan(Math.min(needed, plan.freed + size), plan.loss + loss, victim, plan));
                        }
                    }
                }
            });
            extended.forEach(this::offer);
            return true;
        }

        /** In rising order of value, so that L ends at the highest. */
        List<Victim> bestVictims() {
            var victims = new ArrayList<Victim>();
            for (Plan plan = plans.lastEntry().getValue(); plan != null && plan.last != null; plan = plan.before) {
                victims.add(plan.last);
            }
            victims.sort(Comparator.comparingDouble(Victim::value));
            return victims;
        }

        private boolean isPromising(long freed, double loss) {
            return loss + Math.max(0, needed - freed) * lowestValue < leastLoss;
        }

        private boolean isDominated(Plan plan) {
            Map.Entry<Long, Plan> rival = plans.ceilingEntry(plan.freed);
            return rival != null && rival.getValue().loss <= plan.loss;
        }

        private void offer(Plan plan) {
            if (!isPromising(plan.freed, plan.loss) || isDominated(plan)) {
                return;
            }
            plans.put(plan.freed, plan);
            if (plan.freed == needed) {
                leastLoss = plan.loss;
            }
            for (var smaller = plans.lowerEntry(plan.freed);
                    smaller != null && smaller.getValue().loss >= plan.loss;
                    smaller = plans.lowerEntry(plan.freed)) {
                plans.remove(smaller.getKey());
            }
        }
    }
}
