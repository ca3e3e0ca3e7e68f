package io.longpole.store;

import java.util.List;

/** A change to a shard, or a request for one of its queries. */
public sealed interface Event {
    QueryId query();

    /** A request, with the entries that were stored for it. */
    record Requested(QueryId query, long timeMillis, List<String> asked, List<EntryHeader> stored) implements Event {}

    /** An entry that was stored after its request had been answered. */
    record StoredLate(QueryId query, EntryHeader entry) implements Event {}

    /** Entries that were purged. */
    record Removed(QueryId query, List<String> resources) implements Event {}
}
