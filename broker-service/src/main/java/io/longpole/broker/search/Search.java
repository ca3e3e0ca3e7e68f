package io.longpole.broker.search;

import io.longpole.broker.resource.Question;
import io.longpole.broker.resource.Resource;
import io.longpole.store.QueryKey;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * A client's request, checked.
 *
 * @param shownQuery the query for the reply, in the client's own case
 * @param resources those to ask, in the order of the settings
 * @param waitLimit the client's own limit, which can only shorten a resource's
 * @param mayRead false if the client wants fresh answers
 * @param mayStore false if the request is to leave no trace in the cache
 */
public record Search(
        String shownQuery,
        Question question,
        QueryKey key,
        List<Resource> resources,
        Optional<Duration> waitLimit,
        boolean mayRead,
        boolean mayStore) {

    List<String> resourceNames() {
        return resources.stream().map(Resource::name).toList();
    }

    Duration waitFor(Resource resource) {
        Duration own = resource.settings().waitLimit();
        return Collections.min(List.of(own, waitLimit.orElse(own)));
    }
}
