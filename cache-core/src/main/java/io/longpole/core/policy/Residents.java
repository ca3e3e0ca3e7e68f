package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The queries of an {@link AdaptivePolicy}, and the search for the least valuable.
 *
 * <p>Every value changes with every request, so no order can be kept. Instead a hand sweeps the seats, some for each
 * victim, and offers what it finds to a {@link Shortlist} that outlives the search.
 *
 * <p>Valuing a query means fetching it from memory, and most are far from leaving. So each seat records its last value and
 * how fast that could have fallen since, and the hand passes over those that cannot be low enough yet.
 */
final class Residents {
    static final int NO_SEAT = -1;

    private static final int SEATS_PER_VICTIM = 48;
    private static final int VALUATIONS_PER_VICTIM = 6;

    /** In octaves, over a time as long as the query's age: enough for a value that falls as 1 / age². */
    private static final float STEEPEST_FALL = 3;

    private final List<AdaptiveQuery> queries = new ArrayList<>();
    private float[] lastValue = new float[16];
    private float[] fallPerRequest = new float[16];
    private int[] valuedAt = new int[16];

    private final Shortlist shortlist = new Shortlist();
    private long shortlistValuedAt;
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
        shortlist.remove(query);
        value(query, now);
    }

    void remove(AdaptiveQuery query) {
        if (query.seat == NO_SEAT) {
            return;
        }
        shortlist.remove(query);
        AdaptiveQuery last = queries.remove(queries.size() - 1);
        if (last != query) {
            lastValue[query.seat] = lastValue[last.seat];
            fallPerRequest[query.seat] = fallPerRequest[last.seat];
            valuedAt[query.seat] = valuedAt[last.seat];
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
        if (shortlistValuedAt != now) {
            shortlistValuedAt = now;
            shortlist.revalue(now);
        }
        int size = queries.size();
        int valuations = 0;
        float bar = shortlist.bar();
        for (int seats = Math.min(SEATS_PER_VICTIM, size); seats > 0 && valuations < VALUATIONS_PER_VICTIM; seats--) {
            hand = hand + 1 < size ? hand + 1 : 0;
            if (lastValue[hand] - fallPerRequest[hand] * ((int) now - valuedAt[hand]) < bar) {
                value(queries.get(hand), now);
                valuations++;
                bar = shortlist.bar();
            }
        }
        return shortlist.first();
    }

    private void value(AdaptiveQuery query, long now) {
        float value = query.logValue(now);
        lastValue[query.seat] = value;
        fallPerRequest[query.seat] = STEEPEST_FALL / (float) (now - query.lastRequest + 1);
        valuedAt[query.seat] = (int) now;
        shortlist.offer(query, value);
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
