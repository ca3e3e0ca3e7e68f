package io.longpole.core.policy;

/**
 * The sets of a query's entries that are worth evicting together, and what each adds to the query's miss cost.
 *
 * <p>This is the insight of GPACS. A request waits only for its slowest miss, so once an entry is gone, every faster one
 * can follow for nothing. The sets to consider are therefore the prefixes of the entries in order of latency.
 *
 * <p>Fees add up, so a faster entry that has one does not follow for nothing. Each entry in turn is then taken as the
 * slowest to go, and is joined by the faster ones in order of fee for their size. The set with the lowest cost for its
 * size is always among these.
 */
final class Prefixes {
    /** Receives one set of entries, as a bit mask. */
    @FunctionalInterface
    interface Visitor {
        void visit(long resources, long size, double addedCost);
    }

    private Prefixes() {}

    /** The set with the lowest added cost for its size, which is its worth; the smallest, if several are equal. */
    static EvictionCandidate cheapest(CachedQuery query) {
        return cheapestWithin(query, Long.MAX_VALUE);
    }

    /** The same among the sets no larger than a limit. A single entry cannot be split, so it always qualifies. */
    static EvictionCandidate cheapestWithin(CachedQuery query, long limit) {
        var cheapest = new Cheapest(limit);
        forEach(query, cheapest);
        return new EvictionCandidate(cheapest.resources, cheapest.costPerSize);
    }

    static void forEach(CachedQuery query, Visitor visitor) {
        if (query.hasFees()) {
            forEachWithFees(query, query.incurredWait(), visitor);
        } else {
            forEachPrefix(query, query.incurredWait(), visitor);
        }
    }

    private static void forEachPrefix(CachedQuery query, double incurredWait, Visitor visitor) {
        long resources = 0;
        long size = 0;
        for (long rest = query.positionsOf(query.cached()); rest != 0; rest &= rest - 1) {
            int position = Long.numberOfTrailingZeros(rest);
            resources |= query.bitAt(position);
            size += query.sizeAt(position);
            visitor.visit(resources, size, Math.max(0, query.waitAt(position) - incurredWait));
        }
    }

    private static void forEachWithFees(CachedQuery query, double incurredWait, Visitor visitor) {
        int[] fasterByFee = new int[query.count()];
        int faster = 0;
        for (int slowest = 0; slowest < query.count(); slowest++) {
            if (!query.isCachedAt(slowest)) {
                continue;
            }
            long resources = query.bitAt(slowest);
            long size = query.sizeAt(slowest);
            double cost = Math.max(0, query.waitAt(slowest) - incurredWait) + query.feeAt(slowest);
            visitor.visit(resources, size, cost);
            for (int i = 0; i < faster; i++) {
                resources |= query.bitAt(fasterByFee[i]);
                size += query.sizeAt(fasterByFee[i]);
                cost += query.feeAt(fasterByFee[i]);
                visitor.visit(resources, size, cost);
            }
            insertByFee(query, fasterByFee, faster++, slowest);
        }
    }

    private static void insertByFee(CachedQuery query, int[] positions, int length, int position) {
        int at = length;
        while (at > 0
                && query.feeAt(positions[at - 1]) * query.sizeAt(position)
                        > query.feeAt(position) * query.sizeAt(positions[at - 1])) {
            positions[at] = positions[at - 1];
            at--;
        }
        positions[at] = position;
    }

    private static final class Cheapest implements Visitor {
        private final long limit;
        private long resources;
        private long size;
        private double costPerSize;

        Cheapest(long limit) {
            this.limit = limit;
        }

        @Override
        public void visit(long resources, long size, double addedCost) {
            if (size > limit && Long.bitCount(resources) > 1) {
                return;
            }
            double costPerSize = addedCost / size;
            if (this.resources == 0
                    || costPerSize < this.costPerSize
                    || (costPerSize == this.costPerSize && size < this.size)) {
                this.resources = resources;
                this.size = size;
                this.costPerSize = costPerSize;
            }
        }
    }
}
