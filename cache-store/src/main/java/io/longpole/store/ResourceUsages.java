package io.longpole.store;

import io.longpole.core.policy.ResourceSet;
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
            ResourceUsage.Place place = served.place();
            boolean isRouted = !place.equals(ResourceUsage.Place.UNROUTED);
            boolean hasShare = isRouted || served.share().of() != 0;
            if (hasShare || served.ttlMillis() != 0 || served.waitedMicros() != 0) {
                list.append(' ').append(served.ttlMillis()).append(' ').append(served.waitedMicros());
            }
            if (hasShare) {
                list.append(' ')
                        .append(served.share().unique())
                        .append(' ')
                        .append(served.share().of());
            }
            if (isRouted) {
                list.append(' ')
                        .append(place.tier())
                        .append(' ')
                        .append(place.quorum())
                        .append(place.isLate() ? " 1 " : " 0 ")
                        .append(place.limitMillis());
            }
        }
        return list.toString();
    }

    static List<ResourceUsage> decodeAll(String list) {
        var all = new ArrayList<ResourceUsage>();
        for (var words = new Words(list); words.hasItem(); words.nextItem()) {
            var cost = new ResourceUsage(
                    words.next().equals("h"),
                    words.nextLong(),
                    Math.toIntExact(words.nextLong()),
                    words.hasNext() ? words.nextLong() : 0,
                    words.hasNext() ? words.nextLong() : 0);
            ResourceUsage served = words.hasNext() ? inSearch(cost, words) : cost;
            if (served.latencyMicros() < 0 || served.waitedMicros() < 0 || served.bytes() < ResourceUsage.NOT_KEPT) {
                throw new IllegalArgumentException("a cost is negative");
            }
            all.add(served);
        }
        if (all.size() > ResourceSet.LIMIT) {
            throw new IllegalArgumentException("too many resources");
        }
        return all;
    }

    private static ResourceUsage inSearch(ResourceUsage cost, Words words) {
        var share = new ResourceUsage.TopShare(nextCount(words), nextCount(words));
        ResourceUsage.Place place = words.hasNext()
                ? new ResourceUsage.Place(
                        nextCount(words),
                        nextCount(words),
                        nextCount(words) != 0,
                        words.hasNext() ? words.nextLong() : 0)
                : ResourceUsage.Place.UNROUTED;
        return cost.inSearch(place, share);
    }

    /** 0 if the word is left out. */
    private static int nextCount(Words words) {
        long count = words.hasNext() ? words.nextLong() : 0;
        if (count < 0 || count > ResourceSet.LIMIT) {
            throw new IllegalArgumentException("a count is out of range");
        }
        return (int) count;
    }
}
