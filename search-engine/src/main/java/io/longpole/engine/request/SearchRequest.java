package io.longpole.engine.request;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.upstream.UpstreamQuery;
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
 */
public record SearchRequest(
        String shownQuery,
        UpstreamQuery upstreamQuery,
        List<Resource> resources,
        Optional<Duration> waitLimit,
        CacheControl control) {
    /** False if the client wants nothing but new answers. */
    public boolean mayRead() {
        return !control.noCache() && !control.maxAge().equals(Optional.of(Duration.ZERO));
    }

    /** False if the request is to leave no trace in the cache. */
    public boolean mayStore() {
        return !control.noStore();
    }

    /** For how long the reply may wait for the resource. */
    public Duration waitFor(Resource resource) {
        Duration own = resource.settings().waitLimit();
        return waitLimit.isPresent() && waitLimit.get().compareTo(own) < 0 ? waitLimit.get() : own;
    }

    public Duration longestWait() {
        return Collections.max(resources.stream().map(this::waitFor).toList());
    }
}
