package io.longpole.engine.cache;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.entry.CachedEntry;
import io.longpole.engine.entry.EntryReader;
import io.longpole.engine.fetch.Fetcher;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Fetches valuable entries again just before their TTL ends, so that nobody has to wait for them.
 *
 * <p>An entry that is hit twice in the last fifth of its TTL will very likely be asked for after it, so its call would
 * be made anyway. A refresh spares one request that call's latency, so where the budget is short the slowest go first.
 */
public final class Refresher {
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final int MAX_CANDIDATES = 10_000;
    private static final int HITS_NEEDED = 2;
    private static final int WATCHED_PART = 5;
    private static final int DUE_PART = 20;

    private final EntryReader entries;
    private final Fetcher fetcher;
    private final StoreAccess access;
    private final Scheduler scheduler;
    private final Map<Key, Candidate> candidates = new ConcurrentHashMap<>();

    private record Key(QueryId query, String resource) {}

    /** It is ours once this broker has been the first to claim it. */
    private record Candidate(
            Key key, RequestContext context, Resource resource, EntryHeader entry, int hits, boolean isOurs) {
        Candidate hitAgain(Candidate latest) {
            return latest.entry.version() == entry.version()
                    ? new Candidate(key, context, resource, entry, hits + 1, isOurs)
                    : latest;
        }

        Candidate spent() {
            return new Candidate(key, context, resource, entry, Integer.MIN_VALUE, isOurs);
        }

        Candidate ours() {
            return new Candidate(key, context, resource, entry, hits, true);
        }

        /** In the last twentieth of the TTL, or sooner if the call would not be back in time. */
        boolean isDue(long nowMillis) {
            double leadMillis =
                    Math.max((double) entry.ttlMillis() / DUE_PART, 2 * (entry.latencyMillis() + INTERVAL.toMillis()));
            return hits >= HITS_NEEDED && nowMillis >= entry.freshUntilMillis() - leadMillis;
        }

        /** The latency, times a rough chance that the entry is wanted again. */
        double value() {
            return entry.latencyMillis() * hits / (hits + 1);
        }
    }

    public Refresher(EntryReader entries, Fetcher fetcher, StoreAccess access) {
        this.entries = entries;
        this.fetcher = fetcher;
        this.access = access;
        this.scheduler = access.scheduler();
    }

    public void start() {
        round();
    }

    public void note(RequestContext context, SearchResponse response) {
        SearchRequest request = context.request();
        // A user's headers are not kept beyond the request.
        if (!request.mayStore()
                || request.control().onlyIfCached()
                || !request.upstreamQuery().headers().isEmpty()) {
            return;
        }
        for (ResourceResult result : response.resources()) {
            Resource resource = result.source();
            if (result instanceof ResourceResult.Answered hit
                    && hit.status() == ResourceResult.Status.HIT
                    && hit.entry().freshUntilMillis() - context.startMillis()
                            < hit.entry().ttlMillis() / WATCHED_PART
                    && !hit.results().isEmpty()
                    && resource.settings().limits().refreshBudget().isPresent()
                    && !stoodInForAnEarlierTier(request.plan(), response, resource)) {
                var key = new Key(context.groupOf(resource).key().id(), resource.name());
                if (candidates.size() < MAX_CANDIDATES || candidates.containsKey(key)) {
                    candidates.merge(
                            key, new Candidate(key, context, resource, hit.entry(), 1, false), Candidate::hitAgain);
                }
            }
        }
    }

    /** Kept fresh, such an entry would keep the cheaper tier from ever being asked again. */
    private static boolean stoodInForAnEarlierTier(Plan plan, SearchResponse response, Resource resource) {
        return plan.tiers().subList(0, plan.tierAt(plan.listed().indexOf(resource))).stream()
                .flatMapToInt(tier -> tier.resources().stream())
                .anyMatch(place -> response.resources().get(place).isUnneeded());
    }

    private void round() {
        long now = scheduler.currentTimeMillis();
        candidates.values().removeIf(candidate -> now >= candidate.entry().freshUntilMillis());
        Map<Resource, List<Candidate>> due = candidates.values().stream()
                .filter(candidate -> candidate.isDue(now))
                .sorted(Comparator.comparingDouble(Candidate::value).reversed())
                .collect(Collectors.groupingBy(Candidate::resource));
        var unused = CompletableFuture.allOf(due.values().stream()
                        .map(queue -> refreshWhileTheBudgetLasts(queue.iterator()))
                        .toArray(CompletableFuture<?>[]::new))
                .whenComplete((ended, failure) -> scheduler.schedule(INTERVAL, this::round));
    }

    private CompletableFuture<Boolean> refreshWhileTheBudgetLasts(Iterator<Candidate> queue) {
        return queue.hasNext()
                ? refresh(queue.next())
                        .thenCompose(goesOn -> goesOn ? refreshWhileTheBudgetLasts(queue) : completedFuture(false))
                : completedFuture(true);
    }

    /** Tells whether there may be budget left for the next one. */
    private CompletableFuture<Boolean> refresh(Candidate candidate) {
        Resource resource = candidate.resource();
        long version = candidate.entry().version();
        RequestContext context = candidate.context().asRefresh(scheduler);
        RedisTimeoutBudget redis = access.newBudget();
        return entries.read(context, redis).thenCompose(found -> {
            CachedEntry current = found.readable().get(resource.name());
            if (current == null || current.header().version() != version) {
                // It was evicted or purged, or another broker was first.
                candidates.remove(candidate.key());
                return completedFuture(!redis.isSpent());
            }
            Duration left =
                    Duration.ofMillis(Math.max(1, candidate.entry().freshUntilMillis() - context.startMillis()));
            return (candidate.isOurs() ? completedFuture(true) : resource.claimRefresh(version, left, redis))
                    .thenCompose(isOurs -> {
                        // One that is dealt with stays, spent, or further hits would make it a candidate again.
                        candidates.put(candidate.key(), isOurs ? candidate.ours() : candidate.spent());
                        return isOurs
                                ? callIfTheBudgetAllows(candidate, found.versionOf(resource), context, redis)
                                : completedFuture(!redis.isSpent());
                    });
        });
    }

    private CompletableFuture<Boolean> callIfTheBudgetAllows(
            Candidate candidate, long seenVersion, RequestContext context, RedisTimeoutBudget redis) {
        return candidate.resource().bookRefresh(redis).thenApply(isGranted -> {
            if (isGranted) {
                candidates.put(candidate.key(), candidate.spent());
                var miss = new Fetcher.Miss(candidate.resource(), seenVersion, Optional.empty());
                fetcher.start(context, List.of(miss), redis)
                        .forEach(call -> fetcher.storeLate(context, call, Fetcher.Unawaited.RENEWAL));
            }
            return isGranted;
        });
    }
}
