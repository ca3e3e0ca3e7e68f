package io.longpole.broker.http;

import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Status;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import java.util.EnumSet;
import java.util.Set;

/** The {@code Cache-Status} header of RFC 9211. */
final class CacheStatus {
    private CacheStatus() {}

    static String of(SearchRequest search, SearchResponse reply, long nowMillis) {
        Set<Status> statuses = EnumSet.noneOf(Status.class);
        for (ResourceResult outcome : reply.resources()) {
            statuses.add(outcome.status());
        }
        statuses.remove(Status.SKIPPED);
        if (statuses.isEmpty()) {
            return "Longpole; fwd=bypass";
        }
        boolean anyStale = statuses.remove(Status.STALE);
        boolean anyCached = statuses.remove(Status.HIT) || anyStale;
        if (statuses.isEmpty()
                && anyStale
                && reply.resources().stream()
                        .anyMatch(outcome -> outcome.phase() == ResourceResult.Phase.STALE_IF_ERROR)) {
            // The entry stood in for a call that did go forward.
            return "Longpole; fwd=stale";
        }
        if (statuses.isEmpty()) {
            return hit(reply, anyStale, nowMillis) + (reply.near() ? "; detail=near" : "");
        }
        if (search.control().onlyIfCached()) {
            // Nothing went forward, so what is missing is no miss in the RFC's sense.
            return (anyCached ? hit(reply, anyStale, nowMillis) : "Longpole") + "; detail=only-if-cached";
        }
        String whyForwarded = anyCached ? "partial" : "miss";
        return "Longpole; fwd=" + (search.mayRead() ? whyForwarded : "request")
                + (reply.stored() ? "; stored" : "")
                + (statuses.contains(Status.COLLAPSED) ? "; collapsed" : "");
    }

    /** The ttl is negative just when some entry is stale, whatever has happened since the look-up. */
    private static String hit(SearchResponse reply, boolean anyStale, long nowMillis) {
        long ttlSeconds = Math.floorDiv(reply.expiresAtMillis() - nowMillis, 1_000);
        return "Longpole; hit; ttl=" + (anyStale ? Math.min(-1, ttlSeconds) : Math.max(0, ttlSeconds));
    }
}
