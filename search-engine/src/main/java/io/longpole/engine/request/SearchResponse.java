package io.longpole.engine.request;

import io.longpole.core.policy.ResourceSet;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.store.ResourceUsage;
import java.util.List;

/**
 * What the resources gave to a search.
 *
 * @param resources one for each that the plan lists, in its order; a reply in progress leaves out the awaited
 * @param stored whether the request put an entry into the store
 * @param near whether the reply came from the broker's own memory
 */
public record SearchResponse(List<MergedResult> results, List<ResourceResult> resources, boolean stored, boolean near) {
    private static final int TOP = 10;

    /** What only this resource supplied of the first results. */
    ResourceUsage.TopShare topShareOf(Resource resource) {
        List<MergedResult> top = results.subList(0, Math.min(TOP, results.size()));
        List<String> alone = List.of(resource.name());
        return new ResourceUsage.TopShare(
                (int) top.stream()
                        .filter(result -> result.resources().equals(alone))
                        .count(),
                top.size());
    }

    /** The resources that brought results. */
    public List<ResourceResult.Answered> answered() {
        return resources.stream()
                .filter(ResourceResult.Answered.class::isInstance)
                .map(ResourceResult.Answered.class::cast)
                .toList();
    }

    /** The places of the resources that were not skipped. */
    public ResourceSet usedPlaces() {
        long bits = 0;
        for (int place = 0; place < resources.size(); place++) {
            bits |= resources.get(place).status() == ResourceResult.Status.SKIPPED ? 0 : 1L << place;
        }
        return ResourceSet.ofBits(bits);
    }

    /** When the first of its entries stops being fresh. */
    public long expiresAtMillis() {
        long first = Long.MAX_VALUE;
        for (ResourceResult result : resources) {
            if (result instanceof ResourceResult.Answered answered) {
                first = Math.min(first, answered.entry().freshUntilMillis());
            }
        }
        return first;
    }
}
