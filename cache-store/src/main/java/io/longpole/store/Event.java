package io.longpole.store;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.ResourceUsage;
import java.util.ArrayList;
import java.util.List;

/** A change to a shard, or a request for one of its queries. */
public sealed interface Event {

    /**
     * A request, with the entries that were stored for it.
     *
     * @param served what each resource that it asked gave it, or nothing if the broker did not say
     * @param times how many such requests there were; more than one only if they stored nothing
     * @param parts empty, unless it only sums up a search whose keys have events of their own; then each resource's query
     */
    record Requested(
            QueryId query,
            long timeMillis,
            List<String> asked,
            List<EntryHeader> stored,
            List<ResourceUsage> served,
            int times,
            List<QueryId> parts)
            implements Event {
        public Requested(
                QueryId query,
                long timeMillis,
                List<String> asked,
                List<EntryHeader> stored,
                List<ResourceUsage> served,
                int times) {
            this(query, timeMillis, asked, stored, served, times, List.of());
        }

        /** The query under which the entry of the resource at this place lies. */
        public QueryId queryAt(int place) {
            return parts.isEmpty() ? query : parts.get(place);
        }

        /** Whether the broker said what each resource gave it. */
        public boolean hasCosts() {
            return served.size() == asked.size();
        }

        public Requested withServed(List<ResourceUsage> others) {
            return new Requested(query, timeMillis, asked, stored, others, times, parts);
        }

        /** The tiers that it went through. Their resources are places in its lists. */
        public List<Tier> tiers() {
            var tiers = new ArrayList<Tier>(1);
            for (long rest = ResourceSet.first(served.size()).bits(); rest != 0; ) {
                ResourceUsage.Place first =
                        served.get(Long.numberOfTrailingZeros(rest)).place();
                long members = 0;
                for (int place = 0; place < served.size(); place++) {
                    members |= served.get(place).place().tier() == first.tier() ? 1L << place : 0;
                }
                Tier tier = Tier.of(ResourceSet.ofBits(members));
                tiers.add(first.quorum() == 0 ? tier : tier.withQuorum(first.quorum()));
                rest &= ~members;
            }
            return tiers;
        }

        public Requested(
                QueryId query,
                long timeMillis,
                List<String> asked,
                List<EntryHeader> stored,
                List<ResourceUsage> served) {
            this(query, timeMillis, asked, stored, served, 1);
        }
    }

    /**
     * An entry that was stored after its request had been answered.
     *
     * @param isRenewal whether the request was served the entry before it, and so did not report this call
     */
    record StoredLate(QueryId query, EntryHeader entry, boolean isRenewal) implements Event {}

    /** A search that refused the cache or the resources. No policy could have saved it, so none is told of it. */
    record Bypassed(Requested search) implements Event {}

    /** A call that was to renew an entry behind a reply, and stored nothing. */
    record RenewalFailed(QueryId query, String resource, long timeMillis, ResourceUsage call) implements Event {}

    /** Entries that were purged; or, if it names no resource, all of a query whose key was lost. */
    record Removed(QueryId query, List<String> resources) implements Event {}

    /**
     * A purge has ended. What it took from the store came as {@link Removed}; this tells what it would have taken from a
     * cache with other content.
     *
     * @param resources those it was narrowed to, if any
     */
    record Purged(String idPrefix, List<String> resources) implements Event {
        public boolean covers(QueryId query) {
            return query.value().startsWith(idPrefix);
        }
    }
}
