package io.longpole.engine.request;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.store.QueryKey;
import java.util.List;

/** Those of a search's resources that are sent the same parameters, and the key under which their entries lie. */
public record KeyGroup(QueryKey key, List<Resource> resources) {
    public List<String> resourceNames() {
        return resources.stream().map(Resource::name).toList();
    }
}
