package io.longpole.store;

import io.longpole.core.policy.Aging;
import io.longpole.engine.store.QueryId;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a manager concluded from the events that it has read.
 *
 * @param entries how many the shard holds once the victims are gone
 * @param bytes their size
 */
public record Eviction(List<Victim> victims, Aging aging, long entries, long bytes) {
    /**
     * Entries of one query.
     *
     * @param versions each resource's name and the version that is to go
     * @param survivor a resource whose entry should stay, which spares Redis the search for one; a wrong one does no harm
     */
    public record Victim(QueryId query, Map<String, Long> versions, Optional<String> survivor) {
        public Victim(QueryId query, Map<String, Long> versions) {
            this(query, versions, Optional.empty());
        }
    }
}
