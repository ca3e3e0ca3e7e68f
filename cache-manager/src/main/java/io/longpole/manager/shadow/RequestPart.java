package io.longpole.manager.shadow;

import io.longpole.core.policy.ResourceSet;
import io.longpole.engine.store.QueryId;
import io.longpole.store.Event;
import java.util.List;

/**
 * One of the queries under which a request's entries lie.
 *
 * @param places those of its resources in the request's list
 * @param asked their names
 */
record RequestPart(QueryId.Bits query, ResourceSet places, List<String> asked) {
    /** The event must have its costs. */
    static List<RequestPart> of(Event.Requested request) {
        ResourceSet all = ResourceSet.first(request.served().size());
        if (request.parts().isEmpty()) {
            return List.of(new RequestPart(request.query().bits(), all, request.asked()));
        }
        return request.parts().stream()
                .distinct()
                .map(query -> {
                    ResourceSet places = ResourceSet.of(all.stream()
                            .filter(place -> request.queryAt(place).equals(query))
                            .toArray());
                    return new RequestPart(
                            query.bits(),
                            places,
                            places.stream().mapToObj(request.asked()::get).toList());
                })
                .toList();
    }
}
