package io.longpole.core.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The queries of an {@link AdaptivePolicy}, and the search for the least valuable.
 *
 * <p>Every value changes with every request, so no order can be kept. The search samples instead, and carries its best
 * finds over to the next one in a shortlist, which makes a few samples as good as many.
 */
final class Residents {
    static final int NO_SEAT = -1;

    private static final int SAMPLES = 12;
    private static final int SHORTLIST = 8;

    private final RandomGenerator random;
    private final List<AdaptiveQuery> queries = new ArrayList<>();
    private final AdaptiveQuery[] shortlist = new AdaptiveQuery[SHORTLIST];
    private final float[] values = new float[SHORTLIST];
    private int shortlisted;
    private int turn;

    Residents(RandomGenerator random) {
        this.random = random;
    }

    int size() {
        return queries.size();
    }

    void add(AdaptiveQuery query) {
        query.seat = queries.size();
        queries.add(query);
    }

    void remove(AdaptiveQuery query) {
        AdaptiveQuery last = queries.remove(queries.size() - 1);
        if (last != query) {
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

    /** Nearly the least valuable query; a suspect, unless it has left, is always among those compared. */
    AdaptiveQuery lowest(AdaptiveQuery suspect, long now) {
        int earlier = shortlisted;
        shortlisted = 0;
        for (int i = 0; i < earlier; i++) {
            consider(shortlist[i], now);
        }
        consider(suspect, now);
        boolean few = queries.size() <= SAMPLES;
        for (int i = 0; i < Math.min(SAMPLES, queries.size()); i++) {
            consider(queries.get(few ? i : random.nextInt(queries.size())), now);
        }
        return shortlist[0];
    }

    private void consider(AdaptiveQuery query, long now) {
        float value = query.logValue(now);
        if (query.seat == NO_SEAT || (shortlisted == SHORTLIST && value >= values[SHORTLIST - 1]) || isListed(query)) {
            return;
        }
        int at = Math.min(shortlisted, SHORTLIST - 1);
        shortlisted = at + 1;
        for (; at > 0 && values[at - 1] > value; at--) {
            shortlist[at] = shortlist[at - 1];
            values[at] = values[at - 1];
        }
        shortlist[at] = query;
        values[at] = value;
    }

    private boolean isListed(AdaptiveQuery query) {
        for (int i = 0; i < shortlisted; i++) {
            if (shortlist[i] == query) {
                return true;
            }
        }
        return false;
    }
}
