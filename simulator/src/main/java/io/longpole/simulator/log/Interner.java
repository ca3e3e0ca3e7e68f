package io.longpole.simulator.log;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Numbers distinct byte strings from 0. The map is keyed by their hashes, so that probing and growing it, which are
 * most of the time spent on a long log, follow no pointers.
 */
final class Interner {
    private static final int ABSENT = -1;
    private static final int MEMORY_PER_VALUE = 80;

    private final List<byte[]> values = new ArrayList<>();
    private final Long2IntMap numbers = new Long2IntOpenHashMap();
    private long memory;

    Interner() {
        numbers.defaultReturnValue(ABSENT);
    }

    int intern(byte[] value) {
        for (long key = hashOf(value); ; key++) {
            int number = numbers.get(key);
            if (number == ABSENT) {
                numbers.put(key, values.size());
                values.add(value);
                memory += value.length + MEMORY_PER_VALUE;
                return values.size() - 1;
            }
            if (Arrays.equals(values.get(number), value)) {
                return number;
            }
        }
    }

    /** The distinct values, by their numbers. */
    List<byte[]> values() {
        return values;
    }

    /** About how many bytes of heap it takes. */
    long memory() {
        return memory;
    }

    /** FNV-1a. */
    private static long hashOf(byte[] value) {
        long hash = 0xcbf29ce484222325L;
        for (byte next : value) {
            hash = (hash ^ (next & 0xff)) * 0x100000001b3L;
        }
        return hash;
    }
}
