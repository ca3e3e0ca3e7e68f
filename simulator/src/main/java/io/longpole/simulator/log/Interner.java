package io.longpole.simulator.log;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenCustomHashMap;
import java.util.ArrayList;
import java.util.List;

/** Numbers distinct byte strings from 0, in a third of the memory that a map of strings to boxed numbers takes. */
final class Interner {
    private final List<byte[]> values = new ArrayList<>();
    private final Object2IntOpenCustomHashMap<byte[]> numbers =
            new Object2IntOpenCustomHashMap<>(ByteArrays.HASH_STRATEGY);

    int intern(byte[] value) {
        int number = numbers.getOrDefault(value, values.size());
        if (number == values.size()) {
            numbers.put(value, number);
            values.add(value);
        }
        return number;
    }

    /** The distinct values, by their numbers. */
    List<byte[]> values() {
        return values;
    }
}
