package io.longpole.core.policy;

/** The few least valuable queries that have been found, in rising order of value. */
final class Shortlist {
    private static final int LENGTH = 8;

    /** A query is worth a look if it might rank within so many places. */
    private static final int CONTESTED = 3;

    private final AdaptiveQuery[] queries = new AdaptiveQuery[LENGTH];
    private final float[] values = new float[LENGTH];
    private int size;

    AdaptiveQuery first() {
        return queries[0];
    }

    /** The value above which a query is not worth offering. */
    float bar() {
        return size < CONTESTED ? Float.POSITIVE_INFINITY : values[CONTESTED - 1];
    }

    void offer(AdaptiveQuery query, float value) {
        if ((size < LENGTH || value < values[LENGTH - 1]) && placeOf(query) < 0) {
            insert(query, value);
        }
    }

    void remove(AdaptiveQuery query) {
        int place = placeOf(query);
        if (place >= 0) {
            size--;
            System.arraycopy(queries, place + 1, queries, place, size - place);
            System.arraycopy(values, place + 1, values, place, size - place);
        }
    }

    void revalue(long now) {
        int earlier = size;
        size = 0;
        for (int i = 0; i < earlier; i++) {
            insert(queries[i], queries[i].logValue(now));
        }
    }

    private void insert(AdaptiveQuery query, float value) {
        int at = Math.min(size, LENGTH - 1);
        size = at + 1;
        for (; at > 0 && values[at - 1] > value; at--) {
            queries[at] = queries[at - 1];
            values[at] = values[at - 1];
        }
        queries[at] = query;
        values[at] = value;
    }

    private int placeOf(AdaptiveQuery query) {
        for (int place = 0; place < size; place++) {
            if (queries[place] == query) {
                return place;
            }
        }
        return -1;
    }
}
