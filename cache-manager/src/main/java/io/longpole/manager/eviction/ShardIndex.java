package io.longpole.manager.eviction;

import static java.util.Comparator.comparingLong;

import io.longpole.core.policy.Entry;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.Request;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.StoredQuery;
import io.longpole.store.EntryHeader;
import io.longpole.store.Event;
import io.longpole.store.Eviction;
import io.longpole.store.QueryId;
import io.longpole.store.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.TreeSet;

/**
 * The manager's picture of one shard. It translates the store's events for a policy, and the policy's victims, along
 * with what has expired, into deletions. It does no I/O and belongs to one thread.
 *
 * <p>After each call it holds the same entries as the policy; and the same as Redis, once Redis has carried out {@link
 * #takeEviction()} and has no further events.
 */
final class ShardIndex {
    /** Keeps a wave of expiries from holding up the events, and the renewal of the lease. */
    private static final int EXPIRY_BATCH = 2_000;

    private final Policy policy;
    private final ResourceTable resources;
    private final Map<Long, Resident> residents = new HashMap<>();
    private final NavigableSet<Resident> byExpiry = new TreeSet<>(
            comparingLong((Resident resident) -> resident.dueAtMillis).thenComparingLong(resident -> resident.number));
    private final List<Eviction.Victim> victims = new ArrayList<>();
    private long entries;
    private long bytes;

    /** The policy must be new. */
    ShardIndex(Policy policy, List<String> configuredResources, Snapshot snapshot) {
        this.policy = policy;
        this.resources = new ResourceTable(configuredResources);
        var queries = new ArrayList<StoredQuery>();
        for (Snapshot.Row row : snapshot.queries()) {
            List<Entry> cached = admit(
                    row.query(),
                    row.entries().stream().filter(EntryHeader::isCached).toList());
            if (!cached.isEmpty()) {
                queries.add(new StoredQuery(
                        row.query().number(),
                        row.frequency(),
                        row.lastRequestMillis(),
                        row.aging(),
                        resources.setOf(row.asked()),
                        cached,
                        absent(row.entries())));
            }
        }
        queries.sort(comparingLong(StoredQuery::lastRequestMillis));
        policy.restore(snapshot.aging(), queries, this::evict);
    }

    Policy policy() {
        return policy;
    }

    void apply(Event event) {
        QueryId id = event.query();
        long query = id.number();
        if (event instanceof Event.Requested request) {
            List<Entry> stored = admit(id, request.stored());
            policy.onRequest(
                    new Request(query, request.timeMillis(), resources.setOf(request.asked()), stored), this::evict);
        } else if (event instanceof Event.StoredLate late) {
            for (Entry entry : admit(id, List.of(late.entry()))) {
                policy.onLateEntry(query, late.entry().storedAtMillis(), entry, this::evict);
            }
        } else if (event instanceof Event.Removed removed) {
            Resident resident = residents.get(query);
            if (resident != null && resident.id.equals(id)) {
                ResourceSet gone = resources.setOf(removed.resources());
                forget(resident, gone);
                policy.onRemoval(query, gone);
            }
        }
    }

    void expire(long nowMillis) {
        for (int i = 0; i < EXPIRY_BATCH && hasExpired(nowMillis); i++) {
            Resident resident = byExpiry.first();
            ResourceSet expired = resident.expiredAt(nowMillis);
            policy.onRemoval(resident.number, expired);
            evict(resident.number, expired);
            if (!resident.cached().isEmpty()) {
                schedule(resident, resident.firstExpiryMillis());
            }
        }
    }

    boolean hasExpired(long nowMillis) {
        return !byExpiry.isEmpty() && byExpiry.first().dueAtMillis <= nowMillis;
    }

    /** The deletions that are due since the last call. */
    Eviction takeEviction() {
        var eviction = new Eviction(List.copyOf(victims), policy.aging(), entries, bytes);
        victims.clear();
        return eviction;
    }

    /** Takes in new entries. One that a policy could not tell from another is made a victim instead. */
    private List<Entry> admit(QueryId id, List<EntryHeader> headers) {
        var admitted = new ArrayList<Entry>(headers.size());
        for (EntryHeader header : headers) {
            OptionalInt index = resources.indexOf(header.resource());
            Resident resident = index.isEmpty() ? null : residents.computeIfAbsent(id.number(), n -> new Resident(id));
            if (resident == null || !resident.id.equals(id)) {
                victims.add(new Eviction.Victim(id, Map.of(header.resource(), header.version())));
                continue;
            }
            int resource = index.getAsInt();
            boolean replaces = resident.cached().contains(resource);
            entries += replaces ? 0 : 1;
            bytes += header.bytes() - (replaces ? resident.bytes(resource) : 0);
            resident.put(resource, header);
            if (header.expiresAtMillis() < resident.dueAtMillis) {
                schedule(resident, header.expiresAtMillis());
            }
            admitted.add(entryOf(resource, header));
        }
        return admitted;
    }

    private List<Entry> absent(List<EntryHeader> headers) {
        var absent = new ArrayList<Entry>();
        for (EntryHeader header : headers) {
            if (!header.isCached()) {
                resources.indexOf(header.resource()).ifPresent(resource -> absent.add(entryOf(resource, header)));
            }
        }
        return absent;
    }

    private void evict(long query, ResourceSet named) {
        Resident resident = residents.get(query);
        if (resident == null || named.isEmpty()) {
            return;
        }
        var versions = new HashMap<String, Long>();
        named.stream().forEach(resource -> versions.put(resources.nameOf(resource), resident.version(resource)));
        victims.add(new Eviction.Victim(resident.id, versions));
        forget(resident, named);
    }

    private void forget(Resident resident, ResourceSet named) {
        ResourceSet gone = named.intersection(resident.cached());
        entries -= gone.size();
        bytes -= gone.stream().mapToLong(resident::bytes).sum();
        resident.remove(gone);
        if (resident.cached().isEmpty()) {
            residents.remove(resident.number);
            byExpiry.remove(resident);
        }
    }

    private void schedule(Resident resident, long dueAtMillis) {
        byExpiry.remove(resident);
        resident.dueAtMillis = dueAtMillis;
        byExpiry.add(resident);
    }

    private static Entry entryOf(int resource, EntryHeader header) {
        return new Entry(resource, header.latencyMillis(), header.fee(), header.bytes(), header.expiresAtMillis());
    }
}
