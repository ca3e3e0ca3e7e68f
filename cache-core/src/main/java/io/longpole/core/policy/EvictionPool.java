package io.longpole.core.policy;

/** The slots of the few least valuable queries that the {@link VictimSampler} has found, in rising order of value. */
final class EvictionPool {
    private static final int LENGTH = 16;

    private final int[] slots = new int[LENGTH];
    private final float[] values = new float[LENGTH];
    private int size;

    int firstSlot() {
        return slots[0];
    }

    /** The value at a place counted from 0, or infinity if the list is shorter. */
    float valueAt(int place) {
        return place < size ? values[place] : Float.POSITIVE_INFINITY;
    }

    /** Lists a slot at its latest value, if that is low enough. */
    void offer(int slot, float value) {
        remove(slot);
        if (value >= valueAt(LENGTH - 1)) {
            return;
        }
        int at = Math.min(size, LENGTH - 1);
        size = at + 1;
        for (; at > 0 && values[at - 1] > value; at--) {
            slots[at] = slots[at - 1];
            values[at] = values[at - 1];
        }
        slots[at] = slot;
        values[at] = value;
    }

    void remove(int slot) {
        int place = placeOf(slot);
        if (place < size) {
            for (size--; place < size; place++) {
                slots[place] = slots[place + 1];
                values[place] = values[place + 1];
            }
        }
    }

    /** Follows a query to another slot. */
    void move(int from, int to) {
        int place = placeOf(from);
        if (place < size) {
            slots[place] = to;
        }
    }

    private int placeOf(int slot) {
        int place = 0;
        while (place < size && slots[place] != slot) {
            place++;
        }
        return place;
    }
}
