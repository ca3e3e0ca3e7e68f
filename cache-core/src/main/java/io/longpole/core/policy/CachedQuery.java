package io.longpole.core.policy;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A query and what is known of its entries, both those that are cached and those that have left.
 *
 * <p>The entries lie in one array, fastest first and then in resource order, and are addressed by that position. An
 * entry takes 16 bytes where an {@link Entry} takes 52, which is what lets a manager track millions of them. Sets of
 * resources are bit masks. Each policy extends this class with the fields that it ranks queries by.
 */
class CachedQuery extends TrackedQuery {
    private static final int RESOURCE = 0;
    private static final int LATENCY = 1;
    private static final int FEE = 2;
    private static final int SIZE = 3;
    private static final int FIELDS = 4;
    private static final int[] NO_ENTRIES = {};

    private int[] entries = NO_ENTRIES;
    private long cached;
    private long asked;
    private float costPerMilli;

    CachedQuery(long id) {
        super(id);
    }

    /** The cached resources of a query that a lookup may not have found. */
    static ResourceSet resourcesOf(@Nullable CachedQuery query) {
        return query == null ? ResourceSet.EMPTY : ResourceSet.ofBits(query.cached);
    }

    /** Notes which resources the latest request named, and what waiting cost at the time. */
    final void requested(ResourceSet resources, double costPerMilli) {
        this.asked = resources.bits();
        this.costPerMilli = (float) costPerMilli;
    }

    /** Marks entries as cached, replacing what was known of their resources. */
    final void store(List<Entry> stored, PolicyOptions options) {
        if (stored.isEmpty()) {
            return;
        }
        long known = known();
        long incoming = 0;
        for (Entry entry : stored) {
            incoming |= ResourceSet.bit(entry.resource());
        }
        int count = count();
        if ((incoming & ~known) != 0) {
            entries = Arrays.copyOf(entries, Long.bitCount(known | incoming) * FIELDS);
        }
        for (Entry entry : stored) {
            long resource = ResourceSet.bit(entry.resource());
            int free = (known & resource) == 0 ? count++ : positionOf(entry.resource());
            known |= resource;
            int fee = Float.floatToRawIntBits(
                    (float) (entry.fee() * options.costs().moneyWeight()));
            insert(
                    free,
                    count,
                    entry.resource(),
                    (float) entry.latencyMillis(),
                    fee,
                    options.capacity().sizeOf(entry));
        }
        cached |= incoming;
    }

    /** Takes on the entries of a query that was cached before this policy started. */
    final void restore(StoredQuery stored, PolicyOptions options) {
        requested(stored.asked(), options.costs().costPerMilli(stored.lastRequestMillis()));
        store(stored.absent(), options);
        cached = 0;
        store(stored.cached(), options);
    }

    /** Gives every entry the latency of its resource, and restores the order. */
    final void replaceLatencies(IntToDoubleFunction latencyOfResource) {
        for (int i = 0; i < count(); i++) {
            int resource = resourceAt(i);
            int fee = entries[i * FIELDS + FEE];
            int size = sizeAt(i);
            insert(i, i + 1, resource, (float) latencyOfResource.applyAsDouble(resource), fee, size);
        }
    }

    /** Marks entries as absent, keeping their costs, and returns the size that this frees. */
    final long drop(long resources) {
        long freed = sizeOf(resources);
        cached &= ~resources;
        return freed;
    }

    final long cached() {
        return cached;
    }

    /** Whether any entry that it has had cost a fee. */
    final boolean hasFees() {
        int anyBits = 0;
        for (int i = 0; i < count(); i++) {
            anyBits |= entries[i * FIELDS + FEE];
        }
        return anyBits != 0;
    }

    /** The cost of the wait that a request already has: that for the slowest entry which it asks for and misses. */
    final double incurredWait() {
        long slowest = slowestMissed();
        return slowest == 0 ? 0 : waitAt(Long.numberOfTrailingZeros(slowest));
    }

    /** Forgets the absent entries, but for the one that sets the {@link #incurredWait}. */
    final void compact() {
        long kept = positionsOf(cached) | slowestMissed();
        if (Long.bitCount(kept) < count()) {
            int[] compacted = new int[Long.bitCount(kept) * FIELDS];
            for (int at = 0; kept != 0; kept &= kept - 1, at += FIELDS) {
                System.arraycopy(entries, Long.numberOfTrailingZeros(kept) * FIELDS, compacted, at, FIELDS);
            }
            entries = compacted;
        }
    }

    final boolean isEmpty() {
        return cached == 0;
    }

    /** The size of all cached entries. */
    final long size() {
        return sizeOf(cached);
    }

    /** The cached entries that could not fit even in an empty cache. */
    final long largerThan(long capacity) {
        long resources = 0;
        for (int i = 0; i < count(); i++) {
            if (sizeAt(i) > capacity) {
                resources |= bitAt(i);
            }
        }
        return resources & cached;
    }

    /** What a request would pay if it missed all that is cached, with waiting at the given price. */
    final double missCost(double costPerMilli) {
        double latency = 0;
        double fees = 0;
        for (int i = 0; i < count(); i++) {
            if (isCachedAt(i)) {
                latency = latencyAt(i);
                fees += feeAt(i);
            }
        }
        return latency * costPerMilli + fees;
    }

    /** What waiting cost at the latest request. */
    final double costPerMilli() {
        return costPerMilli;
    }

    /** How many entries are known, cached or not. */
    final int count() {
        return entries.length / FIELDS;
    }

    final int resourceAt(int position) {
        return entries[position * FIELDS + RESOURCE];
    }

    final long bitAt(int position) {
        return 1L << resourceAt(position);
    }

    final boolean isCachedAt(int position) {
        return (cached & bitAt(position)) != 0;
    }

    final float latencyAt(int position) {
        return Float.intBitsToFloat(entries[position * FIELDS + LATENCY]);
    }

    /** The cost of waiting for an entry. */
    final double waitAt(int position) {
        return (double) latencyAt(position) * costPerMilli;
    }

    /** The cost of an entry's fee. */
    final double feeAt(int position) {
        return Float.intBitsToFloat(entries[position * FIELDS + FEE]);
    }

    /** The size of an entry in the capacity's unit. */
    final int sizeAt(int position) {
        return entries[position * FIELDS + SIZE];
    }

    /** The positions of some resources' entries, as a bit mask. Walking it spares a hard-to-predict branch for each. */
    final long positionsOf(long resources) {
        long positions = 0;
        for (int i = 0; i < count(); i++) {
            positions |= (resources >>> resourceAt(i) & 1) << i;
        }
        return positions;
    }

    /** The position of the slowest entry that is asked for and absent, as a mask; 0 if there is none. */
    private long slowestMissed() {
        long missed = asked & ~cached;
        return missed == 0 ? 0 : Long.highestOneBit(positionsOf(missed));
    }

    private long sizeOf(long resources) {
        long size = 0;
        for (int i = 0; i < count(); i++) {
            size += ((resources & cached) >>> resourceAt(i) & 1) * sizeAt(i);
        }
        return size;
    }

    private long known() {
        long resources = 0;
        for (int i = 0; i < count(); i++) {
            resources |= bitAt(i);
        }
        return resources;
    }

    private int positionOf(int resource) {
        int position = 0;
        while (resourceAt(position) != resource) {
            position++;
        }
        return position;
    }

    private void insert(int free, int count, int resource, float latency, int feeBits, int size) {
        int at = moveIntoOrder(free, count, latency, resource) * FIELDS;
        entries[at + RESOURCE] = resource;
        entries[at + LATENCY] = Float.floatToRawIntBits(latency);
        entries[at + FEE] = feeBits;
        entries[at + SIZE] = size;
    }

    /** Moves a free position, among the first {@code count}, to where an entry belongs. */
    private int moveIntoOrder(int free, int count, float latency, int resource) {
        int target = free;
        while (target > 0 && !precedes(target - 1, latency, resource)) {
            copy(target - 1, target);
            target--;
        }
        while (target + 1 < count && precedes(target + 1, latency, resource)) {
            copy(target + 1, target);
            target++;
        }
        return target;
    }

    private boolean precedes(int position, float latency, int resource) {
        return latencyAt(position) < latency || (latencyAt(position) == latency && resourceAt(position) < resource);
    }

    private void copy(int from, int to) {
        for (int field = 0; field < FIELDS; field++) {
            entries[to * FIELDS + field] = entries[from * FIELDS + field];
        }
    }
}
