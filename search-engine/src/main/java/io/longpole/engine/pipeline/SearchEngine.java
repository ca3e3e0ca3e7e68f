package io.longpole.engine.pipeline;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.cache.HitReporter;
import io.longpole.engine.cache.NearCache;
import io.longpole.engine.cache.PurgeWatch;
import io.longpole.engine.cache.Refresher;
import io.longpole.engine.entry.EntryReader;
import io.longpole.engine.fetch.Call;
import io.longpole.engine.fetch.Fetcher;
import io.longpole.engine.freshness.TtlLearning;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.merge.Ranking;
import io.longpole.engine.request.QueryKeys;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.RequestReports;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.time.AsyncSemaphore;
import io.longpole.engine.time.Scheduler;
import io.longpole.engine.time.Workers;
import io.longpole.input.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Answers searches: key, reply cache, look-up, calls, merge, store. Nothing here blocks a thread, and no failure of a resource
 * or of Redis fails a search. All steps of one search run on the event loop that began it.
 */
public final class SearchEngine {
    private final StoreAccess access;
    private final Scheduler scheduler;
    private final QueryKeys keys;
    private final NearCache nearCache;
    private final EntryReader entries;
    private final TtlLearning learning;
    private final Fetcher fetcher;
    private final Merging merging;
    private final HitReporter hits;
    private final PurgeWatch purges;
    private final Refresher refresher;
    private final AsyncSemaphore heldAnswers;
    private final List<SearchListener> listeners;

    /** Searches that wait for slow resources may hold so many bytes of large answers. */
    public SearchEngine(
            Settings settings,
            List<Resource> resources,
            StoreAccess access,
            Workers workers,
            long heldBytes,
            List<SearchListener> listeners) {
        this.access = access;
        this.scheduler = access.scheduler();
        this.keys = new QueryKeys(settings);
        this.entries = new EntryReader(access, workers);
        this.learning = new TtlLearning(
                resources.stream().collect(Collectors.toMap(Resource::settings, Resource::learnedTtl)),
                access.agreement(),
                scheduler);
        this.fetcher = new Fetcher(access, workers, learning, this::mayJoinCallOf);
        this.merging = new Merging(new Ranking(settings));
        this.hits = new HitReporter(access.store(), scheduler);
        this.purges = new PurgeWatch(access.store(), scheduler, fetcher::closeCalls);
        this.nearCache = new NearCache(settings.cache(), purges, entries, scheduler);
        this.refresher = new Refresher(entries, fetcher, access);
        this.heldAnswers = new AsyncSemaphore(heldBytes, scheduler);
        this.listeners = Stream.concat(Stream.of(new SavedFees(access.spend())), listeners.stream())
                .toList();
    }

    /** A broker that is cut off from Redis hears of no purge, and so cannot close the calls from before one. */
    private boolean mayJoinCallOf(long startNanos) {
        return purges.hasMissedNoneSince(startNanos, scheduler.nanoTime());
    }

    /** Begins to watch for purges, to share what it learns of TTLs, and to refresh ahead. */
    public void start() {
        purges.start();
        learning.start();
        refresher.start();
    }

    public CompletableFuture<SearchResponse> search(SearchRequest request) {
        return search(request, Optional.empty());
    }

    /**
     * Also tells of the response so far: once with what was cached, and again as each resource but the last answers. Such a
     * search asks the same tiers, but ends only when the calls that a quorum left behind have ended too.
     */
    public CompletableFuture<SearchResponse> search(SearchRequest request, Consumer<SearchResponse> progress) {
        return search(request, Optional.of(progress));
    }

    private CompletableFuture<SearchResponse> search(
            SearchRequest request, Optional<Consumer<SearchResponse>> progress) {
        return request.isWholeFirstPage()
                ? searchRound(request, progress, access::newBudget)
                : new Pager(request, progress, new Rounds(), scheduler).page();
    }

    /** Searches one of the resources' own pages. */
    private CompletableFuture<SearchResponse> searchRound(
            SearchRequest request, Optional<Consumer<SearchResponse>> progress, Supplier<RedisTimeoutBudget> budget) {
        // 1. The key.
        var context = new RequestContext(request, keys, scheduler);
        if (request.resources().isEmpty()) {
            return completedFuture(merging.of(context, new Results(request.plan()).all()));
        }

        // 2. The reply cache.
        Optional<NearCache.Kept> near = nearCache.find(context);
        if (near.isPresent() && nearCache.isTrusted(near.get(), context)) {
            return endNearHit(context, near.get(), progress);
        }
        RedisTimeoutBudget redis = budget.get();
        if (near.isEmpty()) {
            return lookUpAndCall(context, progress, redis);
        }
        return redis.read(entries.readVersions(context.groups()), Map.of())
                .thenComposeAsync(
                        versions -> nearCache.confirm(near.get(), context, versions)
                                ? endNearHit(context, near.get(), progress)
                                : lookUpAndCall(context, progress, redis),
                        scheduler.currentLoop());
    }

    private CompletableFuture<SearchResponse> lookUpAndCall(
            RequestContext context, Optional<Consumer<SearchResponse>> progress, RedisTimeoutBudget redis) {
        // 3. The look-up.
        SearchRequest request = context.request();
        Executor loop = scheduler.currentLoop();
        Map<String, Call> underWay = fetcher.underWay(context);
        Function<EntryReader.Found, CompletableFuture<SearchResponse>> answer = found -> {
            // 4. The calls, tier by tier.
            var results = new Results(request.plan());
            var fanOut = new FanOut(context, results, redis, fetcher, scheduler, heldAnswers);
            CompletableFuture<Boolean> tiers = new TierSequence(
                            request,
                            results,
                            fanOut,
                            soFar -> merging.of(context, soFar).results().size())
                    .run(found, underWay, scheduler.currentTimeMillis());
            Runnable showProgress =
                    () -> progress.ifPresent(listener -> listener.accept(merging.of(context, results.forClient())));
            showProgress.run();
            if (results.isFullHit()) {
                SearchResponse hit = merging.of(context, results.all());
                nearCache.offer(context, hit, found.versions());
                return completedFuture(endFullHit(context, hit));
            }
            fanOut.onProgress(showProgress);
            hits.flushSome();
            Map<String, Long> versions = found.versions();
            return tiers.thenCompose(ended -> progress.isPresent() ? fanOut.awaitLate() : tiers)
                    .thenCompose(ended -> mergeAndStore(context, results, fanOut, redis, loop))
                    .thenApply(response -> {
                        nearCache.offer(context, response, versions);
                        return response;
                    })
                    .whenComplete((response, failure) -> fanOut.close());
        };
        return entries.read(context, redis).thenComposeAsync(answer, loop);
    }

    /** 5 and 6. The response waits for the write, so that the client's next request hits on any broker. */
    private CompletableFuture<SearchResponse> mergeAndStore(
            RequestContext context, Results results, FanOut fanOut, RedisTimeoutBudget redis, Executor loop) {
        fanOut.stop();
        SearchResponse merged = merging.of(context, results.forClient());
        CompletableFuture<Boolean> stored =
                store(context, RequestReports.of(context, results.all(), merged), fanOut, redis);
        return stored.thenApplyAsync(any -> end(context, merged.withStored(any), fanOut.lateResults()), loop);
    }

    private CompletableFuture<Boolean> store(
            RequestContext context, List<RequestReport> reports, FanOut fanOut, RedisTimeoutBudget redis) {
        if (!context.request().mayStore()) {
            hits.report(reports);
            return completedFuture(false);
        }
        Fetcher.Writes writes = fetcher.store(reports, fanOut.finished(), redis);
        hits.report(writes.unsent());

        // Late entries follow their request, so that the policy hears of the query first.
        return writes.storedAny().whenComplete((stored, failure) -> fanOut.storeLate());
    }

    private CompletableFuture<SearchResponse> endNearHit(
            RequestContext context, NearCache.Kept kept, Optional<Consumer<SearchResponse>> progress) {
        SearchResponse response = nearCache.hit(kept, context);
        progress.ifPresent(listener -> listener.accept(response));
        return completedFuture(endFullHit(context, response));
    }

    private SearchResponse endFullHit(RequestContext context, SearchResponse response) {
        hits.countFullHit(context, response);
        return end(context, response, List.of());
    }

    private SearchResponse end(
            RequestContext context, SearchResponse response, List<CompletableFuture<ResourceResult>> late) {
        refresher.note(context, response);
        listeners.forEach(listener -> listener.onSearchEnd(context, response, late));
        return response;
    }

    /**
     * Counts a hit if the search would get this very reply from the reply cache, with no look-up. Otherwise it does nothing, and
     * returns false.
     */
    @SuppressWarnings("ReferenceEquality")
    public boolean hitAgain(SearchRequest request, SearchResponse reply) {
        var context = new RequestContext(request, keys, scheduler);
        Optional<NearCache.Kept> near =
                nearCache.find(context).filter(kept -> kept.reply() == reply && nearCache.isTrusted(kept, context));
        near.ifPresent(kept -> endFullHit(context, nearCache.hit(kept, context)));
        return near.isPresent();
    }

    /** Whether the search would most likely be a hit in the reply cache. */
    public boolean hasReplyTo(SearchRequest request) {
        return nearCache
                .find(new RequestContext(
                        request.atPage(request.upstreamQuery().page(), OptionalInt.empty()), keys, scheduler))
                .isPresent();
    }

    /** Sends the hits that have been counted, without waiting for their interval to end. */
    public void flushReports() {
        hits.flush();
    }

    /** Whether every answer has been stored and every report sent. */
    public boolean isIdle() {
        return fetcher.isIdle() && hits.isIdle();
    }

    /** How many requests the manager was not told of. */
    public long droppedReports() {
        return hits.dropped();
    }

    /** The rounds of one page, which share its time for Redis. */
    private final class Rounds implements Pager.Rounds {
        private final RedisTimeoutBudget redis = access.newBudget();

        @Override
        public CompletableFuture<SearchResponse> search(
                SearchRequest round, Optional<Consumer<SearchResponse>> progress) {
            return searchRound(round, progress, () -> redis);
        }

        @Override
        public CompletableFuture<List<ResourceResult>> cached(SearchRequest round) {
            return entries.read(new RequestContext(round, keys, scheduler), redis)
                    .thenApplyAsync(
                            found -> found.readable().values().stream()
                                    .<ResourceResult>map(entry -> entry.served(ResourceResult.Phase.HIT, Duration.ZERO))
                                    .toList(),
                            scheduler.currentLoop());
        }

        @Override
        public List<MergedResult> merge(SearchRequest round, List<ResourceResult> results) {
            return merging.of(new RequestContext(round, keys, scheduler), results)
                    .results();
        }
    }
}
