package io.longpole.core.policy;

import java.util.Arrays;
import java.util.List;

/** The bound that ignores its capacity and never evicts. It holds every query of a log, so it keeps no costs. */
final class InfinitePolicy implements Policy {
    private final Capacity capacity;
    private final QueryTable<Sizes> queries = new QueryTable<>();
    private long used;

    InfinitePolicy(PolicyOptions options) {
        capacity = options.capacity();
    }

    @Override
    public void onRequest(Request request, Victims victims) {
        store(request.query(), request.stored());
    }

    @Override
    public void onLateEntry(long query, long timeMillis, Entry entry, Victims victims) {
        store(query, List.of(entry));
    }

    @Override
    public void onRemoval(long query, ResourceSet resources) {
        Sizes sizes = queries.get(query);
        if (sizes != null) {
            resources.stream().forEach(resource -> used -= sizes.remove(resource));
            if (sizes.cached == 0) {
                queries.remove(sizes);
            }
        }
    }

    @Override
    public void restore(Aging aging, List<StoredQuery> content, Victims victims) {
        content.forEach(stored -> store(stored.query(), stored.cached()));
    }

    @Override
    public ResourceSet cached(long query) {
        Sizes sizes = queries.get(query);
        return sizes == null ? ResourceSet.EMPTY : ResourceSet.ofBits(sizes.cached);
    }

    @Override
    public long used() {
        return used;
    }

    private void store(long query, List<Entry> entries) {
        if (entries.isEmpty()) {
            return;
        }
        Sizes sizes = queries.computeIfAbsent(query, Sizes::new);
        for (Entry entry : entries) {
            used += capacity.sizeOf(entry) - sizes.remove(entry.resource());
            sizes.add(entry.resource(), capacity.sizeOf(entry));
        }
    }

    private static final class Sizes extends TrackedQuery {
        private static final int[] NONE = {};

        private long cached;

        /** Each resource's size less 1, so that a cache that counts entries needs no array. */
        private int[] excess = NONE;

        Sizes(long id) {
            super(id);
        }

        void add(int resource, int size) {
            cached |= ResourceSet.bit(resource);
            if (size > 1 && resource >= excess.length) {
                excess = Arrays.copyOf(excess, resource + 1);
            }
            if (resource < excess.length) {
                excess[resource] = size - 1;
            }
        }

        /** Returns the size that this frees. */
        int remove(int resource) {
            if ((cached & ResourceSet.bit(resource)) == 0) {
                return 0;
            }
            cached &= ~ResourceSet.bit(resource);
            return resource < excess.length ? excess[resource] + 1 : 1;
        }
    }
}
