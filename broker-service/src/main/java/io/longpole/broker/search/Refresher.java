package io.longpole.broker.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.broker.resource.Resource;
import io.longpole.store.EntryHeader;
import io.longpole.store.StoredEntry;
import io.longpole.store.service.StoreApplication;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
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
@Singleton
class Refresher {
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final int MAX_CANDIDATES = 10_000;
    private static final int HITS_NEEDED = 2;
    private static final int WATCHED_PART = 5;
    private static final int DUE_PART = 20;

    private final SharedCache sharedCache;
    private final Fetcher fetcher;
    private final Patience.Source patience;
    private final Timers timers;
    private final Clock clock;
    private final Map<Fetcher.Route, Candidate> candidates = new ConcurrentHashMap<>();

    /** It is ours once this broker has been the first to volunteer for it. */
    private record Candidate(
            Fetcher.Route route, Inquiry inquiry, Resource resource, EntryHeader entry, int hits, boolean isOurs) {
        Candidate hitAgain(Candidate latest) {
            return latest.entry.version() == entry.version()
                    ? new Candidate(route, inquiry, resource, entry, hits + 1, isOurs)
                    : latest;
        }

        Candidate spent() {
            return new Candidate(route, inquiry, resource, entry, Integer.MIN_VALUE, isOurs);
        }

        Candidate ours() {
            return new Candidate(route, inquiry, resource, entry, hits, true);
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

    Refresher(SharedCache sharedCache, Fetcher fetcher, Patience.Source patience, Timers timers, Clock clock) {
        this.sharedCache = sharedCache;
        this.fetcher = fetcher;
        this.patience = patience;
        this.timers = timers;
        this.clock = clock;
    }

    void start(@Observes StoreApplication.Started started) {
        round();
    }

    void note(Inquiry inquiry, Reply reply) {
        Search search = inquiry.search();
        // A user's headers are not kept beyond the request.
        if (!search.mayStore()
                || search.control().onlyIfCached()
                || !search.question().headers().isEmpty()) {
            return;
        }
        for (int i = 0; i < reply.outcomes().size(); i++) {
            Resource resource = search.resources().get(i);
            if (reply.outcomes().get(i) instanceof Outcome.Answered hit
                    && hit.status() == Outcome.Status.HIT
                    && hit.entry().freshUntilMillis() - inquiry.startMillis()
                            < hit.entry().ttlMillis() / WATCHED_PART
                    && !hit.results().isEmpty()
                    && resource.settings().limits().refreshBudget().isPresent()) {
                var route = new Fetcher.Route(inquiry.key().id(), resource.name());
                if (candidates.size() < MAX_CANDIDATES || candidates.containsKey(route)) {
                    candidates.merge(
                            route, new Candidate(route, inquiry, resource, hit.entry(), 1, false), Candidate::hitAgain);
                }
            }
        }
    }

    private void round() {
        long now = clock.millis();
        candidates.values().removeIf(candidate -> now >= candidate.entry().freshUntilMillis());
        Map<Resource, List<Candidate>> due = candidates.values().stream()
                .filter(candidate -> candidate.isDue(now))
                .sorted(Comparator.comparingDouble(Candidate::value).reversed())
                .collect(Collectors.groupingBy(Candidate::resource));
        var unused = CompletableFuture.allOf(due.values().stream()
                        .map(queue -> refreshWhileTheBudgetLasts(queue.iterator()))
                        .toArray(CompletableFuture<?>[]::new))
                .whenComplete((ended, failure) -> timers.schedule(INTERVAL, this::round));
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
        var inquiry =
                new Inquiry(candidate.inquiry().search(), candidate.inquiry().key(), clock);
        Patience own = patience.fresh();
        return sharedCache.lookUp(inquiry, own).thenCompose(entries -> {
            StoredEntry current = entries.get(resource.name());
            if (current == null || current.header().version() != version) {
                // It was evicted or purged, or another broker was first.
                candidates.remove(candidate.route());
                return completedFuture(!own.isSpent());
            }
            Duration left =
                    Duration.ofMillis(Math.max(1, candidate.entry().freshUntilMillis() - inquiry.startMillis()));
            return (candidate.isOurs() ? completedFuture(true) : resource.volunteer(version, left, own))
                    .thenCompose(isOurs -> {
                        // One that is dealt with stays, spent, or further hits would make it a candidate again.
                        candidates.put(candidate.route(), isOurs ? candidate.ours() : candidate.spent());
                        return isOurs
                                ? callIfTheBudgetAllows(candidate, inquiry, own)
                                : completedFuture(!own.isSpent());
                    });
        });
    }

    private CompletableFuture<Boolean> callIfTheBudgetAllows(Candidate candidate, Inquiry inquiry, Patience own) {
        return candidate.resource().mayRefresh(own).thenApply(isGranted -> {
            if (isGranted) {
                candidates.put(candidate.route(), candidate.spent());
                var need =
                        new Fetcher.Need(candidate.resource(), candidate.entry().version(), Optional.empty());
                fetcher.start(inquiry, List.of(need), own).forEach(call -> fetcher.storeRenewal(inquiry, call));
            }
            return isGranted;
        });
    }
}
