package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The queries of an {@link AdaptivePolicy}, and the search for the least valuable.
 *
 * <p>Every value changes with every request, so no order can be kept. Instead a hand sweeps the seats and offers what it
 * finds to a {@link Shortlist}, whose first is the victim. Valuing a query means fetching it from memory, so the search
 * avoids that in two ways. It sweeps only when the shortlist's first is worth more than a usual victim. And each seat
 * records its last value and how fast that falls, so the hand passes over those that cannot be low enough yet.
 */
final class Residents {
    static final int NO_SEAT = -1;

    private static final int SEATS_PER_SWEEP = 64;
    private static final int VALUATIONS_PER_SWEEP = 8;

    /** A query is valued if it might take one of so many places on the shortlist. */
    private static final int CONTESTED_PLACES = 6;

    /** The share of victims that are preceded by a sweep. */
    private static final float SWEEP_SHARE = 0.25f;

    private static final float STEP_OCTAVES = 0.05f;

    /** In octaves, over a time as long as the query's age: that of a value which falls as 1 / age. */
    private static final float STEEPEST_FALL = 1.5f;

    private final List<AdaptiveQuery> queries = new ArrayList<>();
    private float[] lastValue = new float[16];
    private float[] fallPerRequest = new float[16];
    private int[] valuedAt = new int[16];

    private final Shortlist shortlist = new Shortlist();
    private final int[] suspects = new int[VALUATIONS_PER_SWEEP];
    private float usualVictim = Octaves.log2(0);
    private int hand;
    private int turn;

    int size() {
        return queries.size();
    }

    /** Adds a query, or takes note that its value has changed. */
    void update(AdaptiveQuery query, long now) {
        if (query.seat == NO_SEAT) {
            seat(query);
        }
        value(query, now);
        shortlist.offer(query.seat, lastValue[query.seat]);
    }

    void remove(AdaptiveQuery query) {
        if (query.seat == NO_SEAT) {
            return;
        }
        shortlist.remove(query.seat);
        AdaptiveQuery last = queries.remove(queries.size() - 1);
        if (last != query) {
            lastValue[query.seat] = lastValue[last.seat];
            fallPerRequest[query.seat] = fallPerRequest[last.seat];
            valuedAt[query.seat] = valuedAt[last.seat];
            shortlist.move(last.seat, query.seat);
            last.seat = query.seat;
            queries.set(last.seat, last);
        }
        query.seat = NO_SEAT;
    }

    /** Each query in turn. There must be one. */
    AdaptiveQuery next() {
        turn = turn + 1 < queries.size() ? turn + 1 : 0;
        return queries.get(turn);
    }

    /** The least valuable query, or nearly so. There must be one. */
    AdaptiveQuery lowest(long now) {
        boolean doubtful = shortlist.valueAt(0) >= usualVictim;
        if (doubtful) {
            sweep(now);
        }
        // Small steps of a fixed size settle on a quantile, whatever the outliers.
        usualVictim += doubtful ? STEP_OCTAVES * (1 - SWEEP_SHARE) : -STEP_OCTAVES * SWEEP_SHARE;
        return queries.get(shortlist.firstSeat());
    }

    /** The lowest value found so far, without looking any further. */
    float lowestLogValueSeen() {
        return shortlist.valueAt(0);
    }

    private void sweep(long now) {
        int found = findSuspects(now);
        // Valuing them all before any is listed lets the processor fetch them from memory at the same time.
        for (int i = 0; i < found; i++) {
            value(queries.get(suspects[i]), now);
        }
        for (int i = 0; i < found; i++) {
            shortlist.offer(suspects[i], lastValue[suspects[i]]);
        }
    }

    private int findSuspects(long now) {
        float bar = shortlist.valueAt(CONTESTED_PLACES - 1);
        int size = queries.size();
        int seat = hand;
        int found = 0;
        for (int seats = Math.min(SEATS_PER_SWEEP, size); seats > 0 && found < suspects.length; seats--) {
            seat = seat + 1 < size ? seat + 1 : 0;
            suspects[found] = seat;
            found += lastValue[seat] - fallPerRequest[seat] * ((int) now - valuedAt[seat]) < bar ? 1 : 0;
        }
        hand = seat;
        return found;
    }

    private void value(AdaptiveQuery query, long now) {
        lastValue[query.seat] = query.logValue(now);
        fallPerRequest[query.seat] = STEEPEST_FALL / (float) (now - query.lastRequest + 1);
        valuedAt[query.seat] = (int) now;
    }

    private void seat(AdaptiveQuery query) {
        query.seat = queries.size();
        queries.add(query);
        if (query.seat == lastValue.length) {
            int length = query.seat + query.seat / 2;
            lastValue = Arrays.copyOf(lastValue, length);
            fallPerRequest = Arrays.copyOf(fallPerRequest, length);
            valuedAt = Arrays.copyOf(valuedAt, length);
        }
    }
}
