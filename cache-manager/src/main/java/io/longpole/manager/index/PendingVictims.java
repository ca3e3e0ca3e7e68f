package io.longpole.manager.index;

import io.longpole.engine.store.QueryId;
import io.longpole.store.Eviction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The entries that Redis has yet to delete, by query. A policy often takes a query in several steps, and Redis needs only one. */
final class PendingVictims {
    private Map<QueryId.Bits, Map<String, Long>> versions = new LinkedHashMap<>();

    /** A later version replaces an earlier one, as it has in Redis. */
    void add(QueryId.Bits query, String resource, long version) {
        versions.computeIfAbsent(query, id -> new HashMap<>()).put(resource, version);
    }

    /** Those since the last call. */
    List<Eviction.Victim> take(Function<QueryId.Bits, Optional<String>> survivorOf) {
        var victims = new ArrayList<Eviction.Victim>(versions.size());
        versions.forEach((id, named) -> victims.add(new Eviction.Victim(id.toId(), named, survivorOf.apply(id))));
        // Clearing would keep the table of the largest eviction, and go over it each time.
        versions = new LinkedHashMap<>();
        return victims;
    }
}
