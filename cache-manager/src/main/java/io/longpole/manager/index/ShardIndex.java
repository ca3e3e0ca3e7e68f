package io.longpole.manager.index;

import static java.util.Comparator.comparingLong;

import io.longpole.core.policy.Entry;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.Request;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.StoredQuery;
import io.longpole.core.policy.Victims;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.store.Event;
import io.longpole.store.Eviction;
import io.longpole.store.Snapshot;
import io.netty.util.collection.LongObjectHashMap;
import io.netty.util.collection.LongObjectMap;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The manager's picture of one shard. It translates the store's events for a policy, and the policy's victims, along
 * with what has expired, into deletions. It does no I/O and belongs to one thread.
 *
 * <p>After each call it holds the same entries as the policy; and the same as Redis, once Redis has carried out {@link
 * #takeEviction()} and has no further events.
 */
public final class ShardIndex {
    /** Keeps a wave of expiries from holding up the events, and the renewal of the lease. */
    private static final int EXPIRY_BATCH = 2_000;

    private final Policy policy;
    private final ResourceTable resources;
    private final LongObjectMap<IndexedQuery> indexedQueries = new LongObjectHashMap<>();
    private final NavigableSet<IndexedQuery> byExpiry = new TreeSet<>(IndexedQuery::compareByDue);
    private final Victims evictor = this::evict;

    /** Null in a shadow, which has nothing to delete. */
    private final @Nullable PendingVictims victims;

    private final long[] entriesOf = new long[ResourceSet.LIMIT];
    private final long[] bytesOf = new long[ResourceSet.LIMIT];
    private long entries;
    private long bytes;
    private long evicted;
    private long expired;

    /** Where a row is in a snapshot. */
    private record Place(int index, long lastRequestMillis) {}

    /** What one resource has in the cache. */
    public record Occupancy(long entries, long bytes) {}

    /** How many entries have left, for want of room and for their age. */
    public record Removals(long evicted, long expired) {
        public boolean any() {
            return evicted + expired > 0;
        }
    }

    /** The policy must be new. */
    public ShardIndex(Policy policy, List<String> configuredResources, Snapshot snapshot) {
        this(policy, configuredResources, snapshot, new PendingVictims());
    }

    /** An index whose evictions name no victims. The policy must be new. */
    public static ShardIndex ofShadow(Policy policy, List<String> configuredResources, Snapshot snapshot) {
        return new ShardIndex(policy, configuredResources, snapshot, null);
    }

    private ShardIndex(
            Policy policy, List<String> configuredResources, Snapshot snapshot, @Nullable PendingVictims victims) {
        this.policy = policy;
        this.victims = victims;
        this.resources = new ResourceTable(configuredResources);
        List<Snapshot.Row> rows = snapshot.queries();
        var places = new ArrayList<Place>();
        for (int index = 0; index < rows.size(); index++) {
            Snapshot.Row row = rows.get(index);
            List<Entry> admitted = admit(
                    row.query().bits(),
                    row.entries().stream().filter(EntryHeader::isCached).toList());
            if (!admitted.isEmpty()) {
                places.add(new Place(index, row.lastRequestMillis()));
            }
        }
        places.sort(comparingLong(Place::lastRequestMillis));
        // A view, since a million entries at once would take as much heap again as the policy does.
        policy.restore(
                snapshot.aging(),
                new AbstractList<>() {
                    @Override
                    public StoredQuery get(int rank) {
                        return storedQuery(rows.get(places.get(rank).index()));
                    }

                    @Override
                    public int size() {
                        return places.size();
                    }
                },
                evictor);
    }

    private StoredQuery storedQuery(Snapshot.Row row) {
        var cached = new ArrayList<Entry>();
        var absent = new ArrayList<Entry>();
        for (EntryHeader header : row.entries()) {
            resources
                    .indexOf(header.resource())
                    .ifPresent(resource -> (header.isCached() ? cached : absent).add(entryOf(resource, header)));
        }
        return new StoredQuery(
                row.query().number(),
                row.frequency(),
                row.lastRequestMillis(),
                row.aging(),
                resources.setOf(row.asked()),
                cached,
                absent);
    }

    public Policy policy() {
        return policy;
    }

    public void apply(Event event) {
        if (event instanceof Event.Requested request && request.parts().isEmpty()) {
            request(request.query().bits(), request.timeMillis(), request.asked(), request.stored(), request.times());
        } else if (event instanceof Event.StoredLate late) {
            QueryId.Bits id = late.query().bits();
            for (Entry entry : admit(id, List.of(late.entry()))) {
                policy.onLateEntry(id.number(), late.entry().storedAtMillis(), entry, evictor);
            }
        } else if (event instanceof Event.Removed removed) {
            residentOf(removed.query().bits()).ifPresent(indexed -> remove(indexed, removed.resources()));
        }
    }

    /** Applies so many equal requests for one query. */
    public void request(QueryId.Bits id, long timeMillis, List<String> asked, List<EntryHeader> stored, int times) {
        List<Entry> admitted = admit(id, stored);
        var request = new Request(id.number(), timeMillis, resources.setOf(asked), admitted);
        for (int i = 0; i < times; i++) {
            policy.onRequest(request, evictor);
        }
    }

    /** Removes what a purge would have. This is for a shadow: the store reports each entry that a purge took from it. */
    public void purge(Event.Purged purge) {
        for (IndexedQuery indexed : List.copyOf(indexedQueries.values())) {
            if (purge.covers(indexed.id().toId())) {
                remove(indexed, purge.resources());
            }
        }
    }

    /** The places, in a list of at most {@link ResourceSet#LIMIT} resources, of those that have an entry for the query. */
    public ResourceSet cachedAmong(QueryId.Bits query, List<String> names) {
        return resources.placesOf(residentOf(query).map(IndexedQuery::cached).orElse(ResourceSet.EMPTY), names);
    }

    public boolean isCached(QueryId query, String resource) {
        return !cachedAmong(query.bits(), List.of(resource)).isEmpty();
    }

    public void expire(long nowMillis) {
        for (int i = 0; i < EXPIRY_BATCH && hasExpired(nowMillis); i++) {
            IndexedQuery indexed = byExpiry.first();
            ResourceSet due = indexed.expiredAt(nowMillis);
            policy.onRemoval(indexed.number, due);
            delete(indexed, due);
            expired += due.size();
            if (!indexed.cached().isEmpty()) {
                schedule(indexed, indexed.firstExpiryMillis());
            }
        }
    }

    public boolean hasExpired(long nowMillis) {
        return !byExpiry.isEmpty() && byExpiry.first().dueAtMillis <= nowMillis;
    }

    /** The deletions that are due since the last call. */
    public Eviction takeEviction() {
        return new Eviction(
                victims == null ? List.of() : victims.take(this::survivorOf), policy.aging(), entries, bytes);
    }

    private Optional<String> survivorOf(QueryId.Bits query) {
        return residentOf(query)
                .map(indexed -> resources.nameOf(
                        Long.numberOfTrailingZeros(indexed.cached().bits())));
    }

    /** Those since the last call. */
    public Removals takeRemovals() {
        var removals = new Removals(evicted, expired);
        evicted = 0;
        expired = 0;
        return removals;
    }

    /** By the name of each resource that has an entry. */
    public Map<String, Occupancy> occupancies() {
        var occupancies = new HashMap<String, Occupancy>();
        for (int resource = 0; resource < entriesOf.length; resource++) {
            if (entriesOf[resource] > 0) {
                occupancies.put(resources.nameOf(resource), new Occupancy(entriesOf[resource], bytesOf[resource]));
            }
        }
        return occupancies;
    }

    /** The names of the resources that the policy knows by these numbers. */
    public List<String> namesOf(ResourceSet numbers) {
        return numbers.stream().mapToObj(resources::nameOf).toList();
    }

    /** Takes in new entries. One that a policy could not tell from another is made a victim instead. */
    private List<Entry> admit(QueryId.Bits id, List<EntryHeader> headers) {
        if (headers.isEmpty()) {
            return List.of();
        }
        var admitted = new ArrayList<Entry>(headers.size());
        for (EntryHeader header : headers) {
            OptionalInt index = resources.indexOf(header.resource());
            IndexedQuery indexed = index.isEmpty() ? null : findOrAdd(id, headers.size());
            if (indexed == null || !indexed.hasId(id)) {
                if (victims != null) {
                    victims.add(id, header.resource(), header.version());
                }
                continue;
            }
            int resource = index.getAsInt();
            boolean replaces = indexed.cached().contains(resource);
            count(resource, replaces ? 0 : 1, header.bytes() - (replaces ? indexed.bytes(resource) : 0));
            if (header.expiresAtMillis() < indexed.dueAtMillis) {
                schedule(indexed, header.expiresAtMillis());
            }
            indexed.put(resource, header);
            admitted.add(entryOf(resource, header));
        }
        return admitted;
    }

    private void evict(long query, ResourceSet named) {
        IndexedQuery indexed = indexedQueries.get(query);
        if (indexed != null) {
            delete(indexed, named);
            evicted += named.size();
        }
    }

    private void delete(IndexedQuery indexed, ResourceSet named) {
        if (named.isEmpty()) {
            return;
        }
        if (victims != null) {
            QueryId.Bits id = indexed.id();
            for (long rest = named.intersection(indexed.cached()).bits(); rest != 0; rest &= rest - 1) {
                int resource = Long.numberOfTrailingZeros(rest);
                victims.add(id, resources.nameOf(resource), indexed.version(resource));
            }
        }
        forget(indexed, named);
    }

    private Optional<IndexedQuery> residentOf(QueryId.Bits id) {
        IndexedQuery indexed = indexedQueries.get(id.number());
        return indexed != null && indexed.hasId(id) ? Optional.of(indexed) : Optional.empty();
    }

    private IndexedQuery findOrAdd(QueryId.Bits id, int entries) {
        IndexedQuery indexed = indexedQueries.get(id.number());
        if (indexed == null) {
            indexed = new IndexedQuery(id, entries);
            indexedQueries.put(id.number(), indexed);
        }
        return indexed;
    }

    /** No names stand for all. */
    private void remove(IndexedQuery indexed, List<String> names) {
        ResourceSet gone = names.isEmpty() ? indexed.cached() : resources.setOf(names);
        forget(indexed, gone);
        policy.onRemoval(indexed.number, gone);
    }

    private void forget(IndexedQuery indexed, ResourceSet named) {
        ResourceSet gone = named.intersection(indexed.cached());
        for (long rest = gone.bits(); rest != 0; rest &= rest - 1) {
            int resource = Long.numberOfTrailingZeros(rest);
            count(resource, -1, -indexed.bytes(resource));
        }
        indexed.remove(gone);
        if (indexed.cached().isEmpty()) {
            indexedQueries.remove(indexed.number);
            byExpiry.remove(indexed);
        }
    }

    private void count(int resource, int moreEntries, long moreBytes) {
        entries += moreEntries;
        bytes += moreBytes;
        entriesOf[resource] += moreEntries;
        bytesOf[resource] += moreBytes;
    }

    private void schedule(IndexedQuery indexed, long dueAtMillis) {
        // One without entries is new, and so not in the queue.
        if (!indexed.cached().isEmpty()) {
            byExpiry.remove(indexed);
        }
        indexed.dueAtMillis = dueAtMillis;
        byExpiry.add(indexed);
    }

    private static Entry entryOf(int resource, EntryHeader header) {
        return header.isSpare()
                ? new Entry(resource, 0, 0, header.bytes(), header.expiresAtMillis())
                : new Entry(resource, header.latencyMillis(), header.fee(), header.bytes(), header.expiresAtMillis());
    }
}
