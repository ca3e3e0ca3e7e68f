package io.longpole.engine.pipeline;

import io.longpole.core.policy.Tier;
import io.longpole.engine.entry.CachedEntry;
import io.longpole.engine.entry.EntryReader;
import io.longpole.engine.fetch.Call;
import io.longpole.engine.fetch.Fetcher;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Phase;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.routing.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * Takes one search through the tiers of its plan, until it has enough results. Each tier serves its entries and calls for
 * the rest, unless the cache makes that needless. It is used only on the search's event loop.
 */
final class TierSequence {
    private final SearchRequest request;
    private final Plan plan;
    private final Results results;
    private final FanOut fanOut;
    private final ToIntFunction<List<ResourceResult>> mergedCount;

    /** The entries that can be served without waiting, and the others that a failure would bring into use. */
    private final Map<Resource, ResourceResult> hits = new HashMap<>();

    private final Map<Resource, CachedEntry> staleIfError = new HashMap<>();
    private final Map<Resource, Long> versions = new HashMap<>();

    TierSequence(
            SearchRequest request, Results results, FanOut fanOut, ToIntFunction<List<ResourceResult>> mergedCount) {
        this.request = request;
        this.plan = request.plan();
        this.results = results;
        this.fanOut = fanOut;
        this.mergedCount = mergedCount;
    }

    /** The future completes once the last tier that is needed has ended. */
    CompletableFuture<Boolean> run(EntryReader.Found found, Map<String, Call> underWay, long nowMillis) {
        for (Resource resource : plan.resources()) {
            versions.put(resource, found.versionOf(resource));
            CachedEntry entry = found.readable().get(resource.name());
            if (entry != null) {
                switch (entry.useAt(nowMillis, request.control())) {
                    case HIT -> hits.put(resource, entry.served(Phase.HIT, Duration.ZERO));
                    case WHILE_REVALIDATING -> hits.put(resource, entry.served(Phase.STALE, Duration.ZERO));
                    case IF_ERROR -> staleIfError.put(resource, entry);
                    case NONE -> {}
                }
            }
        }
        CompletableFuture<Boolean> ended = from(0, underWay);
        if (!ended.isDone()) {
            hits.values().forEach(fanOut::hold);
            staleIfError.values().forEach(entry -> fanOut.hold(entry.served(Phase.STALE_IF_ERROR, Duration.ZERO)));
        }
        return ended;
    }

    /** The calls that were under way at the look-up matter only until something has been waited for. */
    private CompletableFuture<Boolean> from(int index, Map<String, Call> underWay) {
        if (index == plan.fixedTiers().orElse(plan.tiers().size())
                || (index > 0 && plan.fixedTiers().isEmpty() && areEnough(results.atHand()))) {
            return CompletableFuture.completedFuture(true);
        }
        Tier tier = plan.tiers().get(index);
        List<Resource> members = plan.resourcesOf(tier);
        List<Resource> missed = serveHits(members, underWay);
        int answersNeeded = tier.quorum() - (members.size() - missed.size());
        if (answersNeeded <= 0 || (plan.fixedTiers().isEmpty() && cacheSatisfiesFrom(index))) {
            return from(index + 1, underWay);
        }
        var misses = new ArrayList<Fetcher.Miss>();
        for (Resource resource : missed) {
            Optional.ofNullable(staleIfError.get(resource)).ifPresent(results::fallBackOn);
            whyNotCalled(resource).ifPresentOrElse(results::put, () -> misses.add(missOf(resource, underWay)));
        }
        return misses.isEmpty()
                ? from(index + 1, underWay)
                : fanOut.call(misses, answersNeeded).thenCompose(ended -> from(index + 1, Map.of()));
    }

    /** Returns the resources that have no hit. */
    private List<Resource> serveHits(List<Resource> members, Map<String, Call> underWay) {
        var missed = new ArrayList<Resource>();
        for (Resource resource : members) {
            ResourceResult hit = hits.get(resource);
            if (hit == null) {
                missed.add(resource);
            } else {
                results.put(hit);
                if (hit.phase() == Phase.STALE
                        && request.mayStore()
                        && !request.control().onlyIfCached()) {
                    fanOut.renew(missOf(resource, underWay));
                }
            }
        }
        return missed;
    }

    /**
     * Whether fresh entries of this and later tiers make further calls needless. Hits of the first tier alone do not: it fills in
     * its misses, as a search without a route does. Nor does a stale entry, whose renewal may cost more than this tier.
     */
    private boolean cacheSatisfiesFrom(int index) {
        List<ResourceResult> later = plan.tiers().stream()
                .skip(index + 1L)
                .flatMap(tier -> plan.resourcesOf(tier).stream())
                .filter(hits::containsKey)
                .map(hits::get)
                .filter(hit -> hit.phase() == Phase.HIT)
                .toList();
        if (index == 0 && (later.isEmpty() || areEnough(results.atHand()))) {
            return false;
        }
        return areEnough(
                Stream.concat(results.atHand().stream(), later.stream()).toList());
    }

    private boolean areEnough(List<ResourceResult> sources) {
        return mergedCount.applyAsInt(sources) >= plan.minResults();
    }

    private Optional<ResourceResult> whyNotCalled(Resource resource) {
        if (request.control().onlyIfCached()) {
            return Optional.of(new ResourceResult.Unanswered(resource, Phase.NOT_CACHED, "not cached"));
        }
        if (fanOut.isOutOfTime()) {
            return Optional.of(
                    new ResourceResult.Unanswered(resource, Phase.OUT_OF_TIME, "the search had stopped waiting"));
        }
        return request.upstreamQuery()
                .objectionOf(resource.settings())
                .map(reason -> new ResourceResult.Unanswered(resource, Phase.UNSUITABLE, reason));
    }

    private Fetcher.Miss missOf(Resource resource, Map<String, Call> underWay) {
        return new Fetcher.Miss(
                resource, versions.getOrDefault(resource, 0L), Optional.ofNullable(underWay.get(resource.name())));
    }
}
