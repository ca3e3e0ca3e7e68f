package io.longpole.core.policy;

/** The seats of the few least valuable {@link Residents} that have been found, in rising order of value. */
final class Shortlist {
    private static final int LENGTH = 16;

    private final int[] seats = new int[LENGTH];
    private final float[] values = new float[LENGTH];
    private int size;

    int firstSeat() {
        return seats[0];
    }

    /** The value at a place counted from 0, or infinity if the list is shorter. */
    float valueAt(int place) {
        return place < size ? values[place] : Float.POSITIVE_INFINITY;
    }

    /** Lists a seat at its latest value, if that is low enough. */
    void offer(int seat, float value) {
        remove(seat);
        if (value >= valueAt(LENGTH - 1)) {
            return;
        }
        int at = Math.min(size, LENGTH - 1);
        size = at + 1;
        for (; at > 0 && values[at - 1] > value; at--) {
            seats[at] = seats[at - 1];
            values[at] = values[at - 1];
        }
        seats[at] = seat;
        values[at] = value;
    }

    void remove(int seat) {
        int place = placeOf(seat);
        if (place < size) {
            for (size--; place < size; place++) {
                seats[place] = seats[place + 1];
                values[place] = values[place + 1];
            }
        }
    }

    /** Follows a query to another seat. */
    void move(int from, int to) {
        int place = placeOf(from);
        if (place < size) {
            seats[place] = to;
        }
    }

    private int placeOf(int seat) {
        int place = 0;
        while (place < size && seats[place] != seat) {
            place++;
        }
        return place;
    }
}
