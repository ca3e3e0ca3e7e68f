package io.longpole.broker.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.fanout.Patience;
import io.longpole.store.CacheStore;
import io.longpole.store.CallStart;
import io.longpole.store.RequestReport;
import io.longpole.store.StoredEntry;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The store as a request uses it: never a failure, and never a long wait. */
@Singleton
class SharedCache {
    private final CacheStore store;
    private final HitReporter hits;

    SharedCache(CacheStore store, HitReporter hits) {
        this.store = store;
        this.hits = hits;
    }

    /** The query's entries by resource, whatever state they are in. */
    CompletableFuture<Map<String, StoredEntry>> lookUp(Inquiry inquiry, Patience patience) {
        if (!inquiry.search().mayRead()) {
            return completedFuture(Map.of());
        }
        List<String> resources = inquiry.resourceNames();
        return patience.read(store.lookUp(inquiry.key().id(), resources), Map.of())
                .thenCompose(entries -> entries.size() == resources.size() || patience.isSpent()
                        ? completedFuture(entries)
                        : withEarlierEntries(entries, inquiry, patience));
    }

    private CompletableFuture<Map<String, StoredEntry>> withEarlierEntries(
            Map<String, StoredEntry> entries, Inquiry inquiry, Patience patience) {
        return QueryKeys.earlierKeyOf(inquiry)
                .map(key -> patience.read(store.lookUp(key.id(), inquiry.resourceNames()), Map.of())
                        .<Map<String, StoredEntry>>thenApply(earlier -> {
                            var all = new HashMap<>(earlier);
                            all.putAll(entries);
                            return all;
                        }))
                .orElse(completedFuture(entries));
    }

    /**
     * Reports a request and stores what it fetched. The future tells whether anything was stored. Waiting for it lets
     * the client's next request hit, on any broker.
     */
    CompletableFuture<Boolean> store(RequestReport request, List<Fetch.Own> answers, Patience patience) {
        if (answers.isEmpty()) {
            hits.report(List.of(request));
            return completedFuture(false);
        }
        CallStart first = Collections.min(
                answers.stream().map(Fetch.Own::start).toList(), Comparator.comparingLong(CallStart::nanoTime));
        List<StoredEntry> entries = answers.stream().map(Fetch.Own::entry).toList();
        return patience.write(store.write(request, entries, first).map(count -> count > 0), false);
    }

    CompletableFuture<Boolean> storeLate(RequestReport request, Fetch.Own answer, Patience patience) {
        return patience.write(
                store.writeLate(request, answer.entry(), answer.start()).map(count -> count > 0), false);
    }
}
