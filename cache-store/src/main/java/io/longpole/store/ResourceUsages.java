package io.longpole.store;

import io.longpole.engine.store.ResourceUsage;
import java.util.ArrayList;
import java.util.List;

/** What resources gave a request, as an event holds it. */
final class ResourceUsages {
    private ResourceUsages() {}

    static String encodeAll(List<ResourceUsage> all) {
        var list = new StringBuilder();
        for (ResourceUsage served : all) {
            list.append(list.isEmpty() ? "" : ",").append(served.hit() ? "h " : "m ");
            list.append(served.latencyMicros()).append(' ').append(served.bytes());
            if (served.ttlMillis() != 0 || served.waitedMicros() != 0) {
                list.append(' ').append(served.ttlMillis()).append(' ').append(served.waitedMicros());
            }
        }
        return list.toString();
    }

    static List<ResourceUsage> decodeAll(String list) {
        var all = new ArrayList<ResourceUsage>();
        for (var words = new Words(list); words.hasItem(); words.nextItem()) {
            var served = new ResourceUsage(
                    words.next().equals("h"),
                    words.nextLong(),
                    Math.toIntExact(words.nextLong()),
                    words.hasNext() ? words.nextLong() : 0,
                    words.hasNext() ? words.nextLong() : 0);
            if (served.latencyMicros() < 0 || served.waitedMicros() < 0 || served.bytes() < ResourceUsage.NOT_KEPT) {
                throw new IllegalArgumentException("a cost is negative");
            }
            all.add(served);
        }
        return all;
    }
}
