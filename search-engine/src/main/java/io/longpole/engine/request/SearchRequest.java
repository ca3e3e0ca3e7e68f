package io.longpole.engine.request;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.ClientSettings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * A client's request, checked.
 *
 * @param shownQuery the query for the reply, in the client's own case
 * @param client empty for a request with one of the {@code api-keys}, or with no key
 * @param waitLimit the client's own limit, which can only shorten a resource's or a route's
 */
public record SearchRequest(
        String shownQuery,
        UpstreamQuery upstreamQuery,
        Optional<ClientSettings> client,
        Plan plan,
        Optional<Duration> waitLimit,
        CacheControl control) {
    /** Those that may be asked, in the order of the settings. */
    public List<Resource> resources() {
        return plan.resources();
    }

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

    /** For how long the reply may wait for all tiers together. */
    public Duration longestWait() {
        Duration ofTiers = plan.tiers().stream()
                .map(tier -> Collections.max(
                        plan.resourcesOf(tier).stream().map(this::waitFor).toList()))
                .reduce(Duration.ZERO, Duration::plus);
        return Collections.min(List.of(ofTiers, plan.waitLimit().orElse(ofTiers), waitLimit.orElse(ofTiers)));
    }
}
