package io.longpole.broker.api;

import io.longpole.broker.search.Outcome;
import io.longpole.broker.search.Outcome.Status;
import io.longpole.broker.search.Reply;
import io.longpole.broker.search.Search;
import java.util.EnumSet;
import java.util.Set;

/** The {@code Cache-Status} header of RFC 9211. */
final class CacheStatus {
    private CacheStatus() {}

    static String of(Search search, Reply reply, long nowMillis) {
        Set<Status> statuses = EnumSet.noneOf(Status.class);
        for (Outcome outcome : reply.outcomes()) {
            statuses.add(outcome.status());
        }
        if (statuses.isEmpty()) {
            return "Longpole; fwd=bypass";
        }
        boolean anyStale = statuses.remove(Status.STALE);
        boolean anyCached = statuses.remove(Status.HIT) || anyStale;
        if (statuses.isEmpty()
                && anyStale
                && reply.outcomes().stream().anyMatch(outcome -> !outcome.took().isZero())) {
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
    private static String hit(Reply reply, boolean anyStale, long nowMillis) {
        long ttlSeconds = Math.floorDiv(reply.expiresAtMillis() - nowMillis, 1_000);
        return "Longpole; hit; ttl=" + (anyStale ? Math.min(-1, ttlSeconds) : Math.max(0, ttlSeconds));
    }
}
