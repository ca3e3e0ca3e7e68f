package io.longpole.broker.api;

import io.longpole.broker.search.Outcome;
import io.longpole.broker.search.Outcome.Status;
import io.longpole.broker.search.Reply;
import java.util.List;

/** The {@code Cache-Status} header of RFC 9211. */
final class CacheStatus {
    private CacheStatus() {}

    static String of(Reply reply, boolean mayRead, long nowMillis) {
        List<Status> statuses = reply.outcomes().stream().map(Outcome::status).toList();
        if (statuses.isEmpty()) {
            return "Longpole; fwd=bypass";
        }
        if (statuses.stream().allMatch(Status.HIT::equals)) {
            long ttlSeconds = Math.max(0, reply.expiresAtMillis() - nowMillis) / 1_000;
            return "Longpole; hit; ttl=" + ttlSeconds + (reply.near() ? "; detail=near" : "");
        }
        String whyForwarded = statuses.contains(Status.HIT) ? "partial" : "miss";
        return "Longpole; fwd=" + (mayRead ? whyForwarded : "request")
                + (reply.stored() ? "; stored" : "")
                + (statuses.contains(Status.COLLAPSED) ? "; collapsed" : "");
    }
}
