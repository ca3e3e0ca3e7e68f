package io.longpole.manager.index;

import io.longpole.core.policy.ResourceSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Numbers the resources for a policy. The configured ones come first; others get a number when they turn up, as they do
 * while brokers and manager have different settings, or when entries outlive their resource.
 */
final class ResourceTable {
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> indexes = new HashMap<>();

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
        ResourceSet set = ResourceSet.EMPTY;
        for (String name : resources) {
            OptionalInt index = indexOf(name);
            set = index.isPresent() ? set.with(index.getAsInt()) : set;
        }
        return set;
    }

    String nameOf(int index) {
        return names.get(index);
    }
}
