package io.longpole.engine.entry;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.KeyGroup;
import io.longpole.engine.request.QueryKeys;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.store.StoredEntry;
import io.longpole.engine.time.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads a search's entries. Without Redis there are none. */
public final class EntryReader {
    private final StoreAccess access;
    private final Workers workers;

    /**
     * What the store has for a search, by resource.
     *
     * @param stored under the search's own keys, in whatever state
     * @param readable the entries that are whole, and were made under today's settings
     */
    public record Found(Map<String, StoredEntry> stored, Map<String, CachedEntry> readable) {
        /** 0 if there is no entry. */
        public long versionOf(Resource resource) {
            StoredEntry entry = stored.get(resource.name());
            return entry == null ? 0 : entry.header().version();
        }

        /** As {@link #readVersions} would give them. */
        public Map<String, Long> versions() {
            var versions = new HashMap<String, Long>();
            stored.forEach(
                    (resource, entry) -> versions.put(resource, entry.header().version()));
            return versions;
        }
    }

    public EntryReader(StoreAccess access, Workers workers) {
        this.access = access;
        this.workers = workers;
    }

    /** The keys of one search share a shard, so their look-ups make one round trip. */
    public CompletableFuture<Found> read(RequestContext context, RedisTimeoutBudget redis) {
        if (!context.request().mayRead() || context.request().resources().isEmpty()) {
            return completedFuture(new Found(Map.of(), Map.of()));
        }
        return context.groups().stream()
                .map(group -> lookUp(group.key(), group.resourceNames(), redis))
                .reduce((some, more) -> some.thenCombine(more, EntryReader::union))
                .orElseThrow()
                .thenCompose(stored -> decode(stored, context.request())
                        .thenCompose(
                                readable -> withThoseOfEarlierRelease(new Found(stored, readable), context, redis)));
    }

    /** The versions of the entries under a search's keys, by resource. It fails if the store does. */
    public CompletableFuture<Map<String, Long>> readVersions(List<KeyGroup> keys) {
        return keys.stream()
                .map(group -> access.store().readVersions(group.key().id(), group.resourceNames()))
                .reduce((some, more) -> some.thenCombine(more, EntryReader::union))
                .orElseThrow();
    }

    /** Where an entry is missing or past its TTL, there may be a newer one under the key of an earlier release. */
    private CompletableFuture<Found> withThoseOfEarlierRelease(
            Found found, RequestContext context, RedisTimeoutBudget redis) {
        if (context.key().parameters().isEmpty() || redis.isSpent()) {
            return completedFuture(found);
        }
        QueryKey earlier = context.keyInEarlierRelease();
        List<String> wanted = context.groups().stream()
                .filter(group ->
                        !group.key().id().equals(earlier.id()) && QueryKeys.wasKnownToEarlierRelease(group.key()))
                .flatMap(group -> group.resourceNames().stream())
                .filter(resource -> freshUntilMillis(found.readable().get(resource)) <= context.startMillis())
                .toList();
        if (wanted.isEmpty()) {
            return completedFuture(found);
        }
        return lookUp(earlier, wanted, redis)
                .thenCompose(stored -> decode(stored, context.request()))
                .thenApply(older -> {
                    var best = new HashMap<>(found.readable());
                    older.forEach((resource, entry) -> best.merge(
                            resource,
                            entry,
                            (own, other) -> freshUntilMillis(other) > freshUntilMillis(own) ? other : own));
                    return new Found(found.stored(), best);
                });
    }

    private static long freshUntilMillis(@Nullable CachedEntry entry) {
        return entry == null ? 0 : entry.header().freshUntilMillis();
    }

    private CompletableFuture<Map<String, StoredEntry>> lookUp(
            QueryKey key, List<String> resources, RedisTimeoutBudget redis) {
        return redis.read(access.store().lookUp(key.id(), resources), Map.of());
    }

    private CompletableFuture<Map<String, CachedEntry>> decode(Map<String, StoredEntry> stored, SearchRequest request) {
        long bytes = 0;
        for (StoredEntry entry : stored.values()) {
            bytes += access.codec().decodedBytes(entry.body());
        }
        return workers.run(bytes > Workers.MAX_INLINE_BYTES, () -> {
            var readable = new HashMap<String, CachedEntry>();
            for (Resource resource : request.resources()) {
                Optional.ofNullable(stored.get(resource.name()))
                        .flatMap(entry -> CachedEntry.of(entry, resource, request.upstreamQuery(), access.codec()))
                        .ifPresent(entry -> readable.put(resource.name(), entry));
            }
            return readable;
        });
    }

    private static <T> Map<String, T> union(Map<String, T> some, Map<String, T> more) {
        var all = new HashMap<>(some);
        all.putAll(more);
        return all;
    }
}
