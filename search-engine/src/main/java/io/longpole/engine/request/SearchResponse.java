package io.longpole.engine.request;

import io.longpole.engine.merge.MergedResult;
import java.util.List;

/**
 * What the resources gave to a search.
 *
 * @param resources one for each resource asked, in the order of the settings; a reply in progress leaves out the awaited
 * @param stored whether the request put an entry into the store
 * @param near whether the reply came from the broker's own memory
 */
public record SearchResponse(List<MergedResult> results, List<ResourceResult> resources, boolean stored, boolean near) {
    /** The resources that brought results. */
    public List<ResourceResult.Answered> answered() {
        return resources.stream()
                .filter(ResourceResult.Answered.class::isInstance)
                .map(ResourceResult.Answered.class::cast)
                .toList();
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
