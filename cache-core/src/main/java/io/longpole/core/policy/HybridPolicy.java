package io.longpole.core.policy;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * A static and a dynamic cache side by side: the SDC of Fagni et al., as Ozcan, Altingovde and Ulusoy (2011) use it.
 *
 * <p>The static part has first refusal of each query. It never takes back one that it has refused, so no query is in
 * both parts.
 */
final class HybridPolicy implements Policy {
    private final StaticPolicy fixed;
    private final Policy dynamic;

    HybridPolicy(StaticPolicy fixed, Policy dynamic) {
        this.fixed = fixed;
        this.dynamic = dynamic;
    }

    @Override
    public void onRequest(Request request, Victims victims) {
        if (!keptStatically(request.query(), request.stored(), sink -> fixed.onRequest(request, sink), victims)) {
            dynamic.onRequest(request, victims);
        }
    }

    @Override
    public void onLateEntry(long query, long timeMillis, Entry entry, Victims victims) {
        if (!keptStatically(
                query, List.of(entry), sink -> fixed.onLateEntry(query, timeMillis, entry, sink), victims)) {
            dynamic.onLateEntry(query, timeMillis, entry, victims);
        }
    }

    @Override
    public void onRemoval(long query, ResourceSet resources) {
        fixed.onRemoval(query, resources);
        dynamic.onRemoval(query, resources);
    }

    @Override
    public void restore(Aging aging, List<StoredQuery> queries, Victims victims) {
        fixed.restore(Aging.NONE, queries, (query, resources) -> {});
        List<StoredQuery> refused = queries.stream()
                .filter(stored -> fixed.cached(stored.query()).isEmpty())
                .toList();
        dynamic.restore(aging, refused, victims);
    }

    @Override
    public ResourceSet cached(long query) {
        ResourceSet cached = fixed.cached(query);
        return cached.isEmpty() ? dynamic.cached(query) : cached;
    }

    @Override
    public long used() {
        return fixed.used() + dynamic.used();
    }

    @Override
    public Optional<Standing> standing(long query) {
        return fixed.standing(query).or(() -> dynamic.standing(query));
    }

    @Override
    public Aging aging() {
        return dynamic.aging();
    }

    @Override
    public OptionalLong nextWanted() {
        return fixed.nextWanted();
    }

    @Override
    public void onPopularList(String source, List<Long> queries) {
        dynamic.onPopularList(source, queries);
    }

    @Override
    public Optional<byte[]> saveLearned() {
        return dynamic.saveLearned();
    }

    @Override
    public void loadLearned(byte[] saved) {
        dynamic.loadLearned(saved);
    }

    /** Offers an event to the static part. New entries that it refuses are no victims yet: the dynamic part is next. */
    private boolean keptStatically(long query, List<Entry> incoming, Consumer<Victims> event, Victims victims) {
        if (!fixed.considers(query)) {
            return false;
        }
        event.accept((victim, resources) -> {
            ResourceSet lost = victim == query ? resources.minus(resourcesOf(incoming)) : resources;
            if (!lost.isEmpty()) {
                victims.evict(victim, lost);
            }
        });
        return fixed.considers(query);
    }

    private static ResourceSet resourcesOf(List<Entry> entries) {
        return ResourceSet.of(entries.stream().mapToInt(Entry::resource).toArray());
    }
}
