package io.longpole.store;

import io.longpole.core.policy.Aging;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import java.util.List;

/** A shard's content without the bodies, from which a manager rebuilds its index. */
public record Snapshot(Aging aging, List<Row> queries) {
    /**
     * One query.
     *
     * @param entries those that are cached and those of which only the cost is left
     */
    public record Row(
            QueryId query,
            long frequency,
            long lastRequestMillis,
            List<String> asked,
            Aging aging,
            List<EntryHeader> entries) {}
}
