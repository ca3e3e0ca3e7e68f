package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The queries of an {@link AdaptivePolicy}, and the search for the least valuable.
 *
 * <p>Every value changes with every request, so no order can be kept. Instead a hand sweeps the slots and offers what it
 * finds to an {@link EvictionPool}, whose first is the victim. Valuing a query means fetching it from memory, so the search
 * avoids that in two ways. It sweeps only when the pool's first is worth more than a usual victim. And each slot
 * records its last value and how fast that falls, so the hand passes over those that cannot be low enough yet.
 */
final class VictimSampler {
    static final int NO_SLOT = -1;

    private static final int SLOTS_PER_SWEEP = 64;
    private static final int VALUATIONS_PER_SWEEP = 8;

    /** A query is valued if it might take one of so many places in the pool. */
    private static final int CONTESTED_PLACES = 6;

    /** The share of victims that are preceded by a sweep. */
    private static final float SWEEP_SHARE = 0.25f;

    private static final float STEP_LOG2 = 0.05f;

    /** In powers of two, over a time as long as the query's age: that of a value which falls as 1 / age. */
    private static final float STEEPEST_FALL = 1.5f;

    private final List<AdaptiveQuery> queries = new ArrayList<>();
    private float[] lastValue = new float[16];
    private float[] fallPerRequest = new float[16];
    private int[] valuedAt = new int[16];

    private final EvictionPool pool = new EvictionPool();
    private final int[] suspects = new int[VALUATIONS_PER_SWEEP];
    private float usualVictim = FastLog2.log2(0);
    private int hand;
    private int turn;

    int size() {
        return queries.size();
    }

    /** Adds a query, or takes note that its value has changed. */
    void update(AdaptiveQuery query, long now) {
        if (query.slot == NO_SLOT) {
            slot(query);
        }
        value(query, now);
        pool.offer(query.slot, lastValue[query.slot]);
    }

    void remove(AdaptiveQuery query) {
        if (query.slot == NO_SLOT) {
            return;
        }
        pool.remove(query.slot);
        AdaptiveQuery last = queries.remove(queries.size() - 1);
        if (last != query) {
            lastValue[query.slot] = lastValue[last.slot];
            fallPerRequest[query.slot] = fallPerRequest[last.slot];
            valuedAt[query.slot] = valuedAt[last.slot];
            pool.move(last.slot, query.slot);
            last.slot = query.slot;
            queries.set(last.slot, last);
        }
        query.slot = NO_SLOT;
    }

    /** Each query in turn. There must be one. */
    AdaptiveQuery next() {
        turn = turn + 1 < queries.size() ? turn + 1 : 0;
        return queries.get(turn);
    }

    /** The least valuable query, or nearly so. There must be one. */
    AdaptiveQuery lowest(long now) {
        boolean doubtful = pool.valueAt(0) >= usualVictim;
        if (doubtful) {
            sweep(now);
        }
        // Small steps of a fixed size settle on a quantile, whatever the outliers.
        usualVictim += doubtful ? STEP_LOG2 * (1 - SWEEP_SHARE) : -STEP_LOG2 * SWEEP_SHARE;
        return queries.get(pool.firstSlot());
    }

    /** The lowest value found so far, without looking any further. */
    float lowestLogValueSeen() {
        return pool.valueAt(0);
    }

    private void sweep(long now) {
        int found = findSuspects(now);
        // Valuing them all before any is listed lets the processor fetch them from memory at the same time.
        for (int i = 0; i < found; i++) {
            value(queries.get(suspects[i]), now);
        }
        for (int i = 0; i < found; i++) {
            pool.offer(suspects[i], lastValue[suspects[i]]);
        }
    }

    private int findSuspects(long now) {
        float bar = pool.valueAt(CONTESTED_PLACES - 1);
        int size = queries.size();
        int slot = hand;
        int found = 0;
        for (int slots = Math.min(SLOTS_PER_SWEEP, size); slots > 0 && found < suspects.length; slots--) {
            slot = slot + 1 < size ? slot + 1 : 0;
            suspects[found] = slot;
            found += lastValue[slot] - fallPerRequest[slot] * ((int) now - valuedAt[slot]) < bar ? 1 : 0;
        }
        hand = slot;
        return found;
    }

    private void value(AdaptiveQuery query, long now) {
        lastValue[query.slot] = query.logValue(now);
        fallPerRequest[query.slot] = STEEPEST_FALL / (float) (now - query.lastRequest + 1);
        valuedAt[query.slot] = (int) now;
    }

    private void slot(AdaptiveQuery query) {
        query.slot = queries.size();
        queries.add(query);
        if (query.slot == lastValue.length) {
            int length = query.slot + query.slot / 2;
            lastValue = Arrays.copyOf(lastValue, length);
            fallPerRequest = Arrays.copyOf(fallPerRequest, length);
            valuedAt = Arrays.copyOf(valuedAt, length);
        }
    }
}
