package io.longpole.engine.request;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ClientSettings;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A client's request, checked.
 *
 * @param shownQuery the query for the reply, in the client's own case
 * @param client empty for a request with one of the {@code api-keys}, or with no key
 * @param plan for the first page, until {@link #atPage} has made it another's
 * @param count the most results that the reply may have
 * @param waitLimit the client's own limit, which can only shorten a resource's or a route's
 */
public record SearchRequest(
        String shownQuery,
        UpstreamQuery upstreamQuery,
        Optional<ClientSettings> client,
        Plan plan,
        OptionalInt count,
        Optional<Duration> waitLimit,
        CacheControl control) {
    public static final int MAX_COUNT = 100;

    /** So many of each resource's earlier pages are compared with a page, and a search with a count goes no deeper. */
    public static final int MAX_DEPTH = 20;

    public SearchRequest {
        if (count.isPresent() && upstreamQuery.page() > MAX_DEPTH) {
            throw new BadInputException("with count, pageno must be at most " + MAX_DEPTH);
        }
    }

    /** Whether its reply is the merge of the resources' first pages, as it is. */
    public boolean isWholeFirstPage() {
        return upstreamQuery.page() == 1 && count.isEmpty();
    }

    /** The request for one of the resources' own pages, with all of its results. */
    public SearchRequest atPage(int page, OptionalInt tiersOfFirstPage) {
        return new SearchRequest(
                shownQuery,
                upstreamQuery.atPage(page),
                client,
                plan.atPage(page, tiersOfFirstPage),
                OptionalInt.empty(),
                waitLimit,
                control);
    }

    public SearchRequest waitingAtMost(Duration limit) {
        return new SearchRequest(shownQuery, upstreamQuery, client, plan, count, Optional.of(limit), control);
    }

    public SearchRequest withControl(CacheControl other) {
        return new SearchRequest(shownQuery, upstreamQuery, client, plan, count, waitLimit, other);
    }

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
                .map(tier -> plan.resourcesOf(tier).stream()
                        .map(this::waitFor)
                        .max(Comparator.naturalOrder())
                        .orElse(Duration.ZERO))
                .reduce(Duration.ZERO, Duration::plus);
        return Collections.min(List.of(ofTiers, plan.waitLimit().orElse(ofTiers), waitLimit.orElse(ofTiers)));
    }
}
