package io.longpole.broker.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.resource.Resource;
import io.longpole.broker.resource.ResultCodec;
import io.longpole.input.settings.Settings;
import io.longpole.store.CacheStore;
import io.longpole.store.EntryHeader;
import io.longpole.store.RequestReport;
import io.longpole.store.StoredEntry;
import io.longpole.store.service.Outage;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The store as a request uses it: only entries that may be served, and never a failure or a long wait. */
@Singleton
class SharedCache {
    private final CacheStore store;
    private final HitReporter hits;
    private final Duration timeout;
    private final Clock clock;
    private final Outage reads = new Outage("Reading from Redis");
    private final Outage writes = new Outage("Writing to Redis");

    SharedCache(CacheStore store, HitReporter hits, Settings settings, Clock clock) {
        this.store = store;
        this.hits = hits;
        this.timeout = settings.redis().timeout();
        this.clock = clock;
    }

    /** The hits, by resource. */
    CompletableFuture<Map<String, Outcome>> lookUp(Inquiry search) {
        if (!search.mayRead()) {
            return completedFuture(Map.of());
        }
        return orElse(store.lookUp(search.key().id(), search.resourceNames()), Map.of(), reads)
                .thenApply(entries -> servable(search.resources(), entries));
    }

    private Map<String, Outcome> servable(List<Resource> resources, Map<String, StoredEntry> entries) {
        long now = clock.millis();
        var served = new HashMap<String, Outcome>();
        for (Resource resource : resources) {
            StoredEntry entry = entries.get(resource.name());
            if (entry == null || !entry.header().fingerprint().equals(resource.fingerprint())) {
                continue;
            }
            // A ttl that was shortened applies to the entries stored before, too.
            EntryHeader header = entry.header().livingAtMost(resource.settings().ttl());
            if (now < header.expiresAtMillis()) {
                ResultCodec.decode(entry.body())
                        .ifPresent(results -> served.put(
                                resource.name(),
                                new Outcome.Answered(Outcome.Status.HIT, Duration.ZERO, header, results)));
            }
        }
        return served;
    }

    /**
     * Reports a request and stores what it fetched. The future tells whether anything was stored. Waiting for it lets
     * the client's next request hit, on any broker.
     */
    CompletableFuture<Boolean> store(RequestReport request, List<StoredEntry> entries) {
        if (entries.isEmpty()) {
            hits.report(request);
            return completedFuture(false);
        }
        return afterWrite(store.write(request, entries));
    }

    CompletableFuture<Boolean> storeLate(RequestReport request, StoredEntry entry) {
        return afterWrite(store.writeLate(request, entry));
    }

    private CompletableFuture<Boolean> afterWrite(Uni<Integer> write) {
        CompletableFuture<Boolean> stored = orElse(write.map(count -> count > 0), false, writes);
        // While look-ups fail, a request has already spent its patience with Redis. The write goes on without it.
        return reads.isOngoing() ? completedFuture(false) : stored;
    }

    private <T> CompletableFuture<T> orElse(Uni<T> command, T fallback, Outage outage) {
        return command.ifNoItem()
                .after(timeout)
                .failWith(() -> new IllegalStateException("no answer within " + timeout.toMillis() + " ms"))
                .invoke(outage::end)
                .onFailure()
                .recoverWithItem(failure -> {
                    outage.begin(failure);
                    return fallback;
                })
                .subscribeAsCompletionStage();
    }
}
