package io.longpole.manager.index;

import io.longpole.core.policy.ResourceSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Numbers the resources for a policy. The configured ones come first; others get a number when they turn up, as they do
 * while brokers and manager have different settings, or when entries outlive their resource.
 */
final class ResourceTable {
    private static final int NO_INDEX = -1;

    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> indexes = new HashMap<>();

    // One request after another names the same resources.
    private List<String> lastList = List.of();
    private int[] lastIndexes = {};

    ResourceTable(List<String> configured) {
        configured.forEach(this::indexOf);
    }

    /** Empty if the name is new and every number is taken. */
    OptionalInt indexOf(String name) {
        Integer index = indexes.get(name);
        if (index == null) {
            if (names.size() == ResourceSet.LIMIT) {
                return OptionalInt.empty();
            }
            index = names.size();
            names.add(name);
            indexes.put(name, index);
        }
        return OptionalInt.of(index);
    }

    ResourceSet setOf(List<String> resources) {
        long set = 0;
        for (int index : indexesOf(resources)) {
            set |= index == NO_INDEX ? 0 : 1L << index;
        }
        return ResourceSet.ofBits(set);
    }

    /** The places in the list of the resources that are in the set. */
    ResourceSet placesOf(ResourceSet set, List<String> resources) {
        int[] numbers = indexesOf(resources);
        long places = 0;
        for (int place = 0; place < numbers.length; place++) {
            places |= numbers[place] != NO_INDEX && set.contains(numbers[place]) ? 1L << place : 0;
        }
        return ResourceSet.ofBits(places);
    }

    private int[] indexesOf(List<String> resources) {
        if (!lastList.equals(resources)) {
            lastList = List.copyOf(resources);
            lastIndexes = new int[resources.size()];
            Arrays.setAll(lastIndexes, place -> indexOf(resources.get(place)).orElse(NO_INDEX));
        }
        return lastIndexes;
    }

    String nameOf(int index) {
        return names.get(index);
    }
}
