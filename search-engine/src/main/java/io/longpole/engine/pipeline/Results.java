package io.longpole.engine.pipeline;

import io.longpole.engine.entry.CachedEntry;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Phase;
import io.longpole.engine.routing.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What each resource has given to one search so far. It is used only on the search's event loop. */
final class Results {
    private final Plan plan;
    private final Map<Resource, ResourceResult> known = new HashMap<>();
    private final Set<Resource> awaited = new HashSet<>();
    private final Map<Resource, CachedEntry> staleIfError = new HashMap<>();

    Results(Plan plan) {
        this.plan = plan;
    }

    void put(ResourceResult result) {
        awaited.remove(result.source());
        known.put(result.source(), result);
    }

    void await(Resource resource) {
        awaited.add(resource);
    }

    /** Keeps an entry that is served if its resource gives no answer. */
    void fallBackOn(CachedEntry entry) {
        staleIfError.put(entry.resource(), entry);
    }

    boolean isFullHit() {
        return awaited.isEmpty() && known.values().stream().allMatch(result -> result.phase() == Phase.HIT);
    }

    /** In the plan's order, without the resources that are awaited. One that nothing was put for is skipped. */
    List<ResourceResult> all() {
        var ordered = new ArrayList<ResourceResult>(plan.listed().size());
        for (Resource resource : plan.listed()) {
            if (!awaited.contains(resource)) {
                ResourceResult result = known.get(resource);
                ordered.add(result == null ? skipped(resource) : result);
            }
        }
        return ordered;
    }

    /** The same, with a stale entry in place of a failure where there is one. The manager is still told of the failure. */
    List<ResourceResult> forClient() {
        return staleIfError.isEmpty()
                ? all()
                : all().stream().map(this::orStale).toList();
    }

    /** What the reply would have if it left now, in no order. */
    List<ResourceResult> atHand() {
        var atHand = new ArrayList<>(forClient());
        awaited.stream()
                .filter(staleIfError::containsKey)
                .map(staleIfError::get)
                .forEach(entry -> atHand.add(entry.served(Phase.STALE_IF_ERROR, Duration.ZERO)));
        return atHand;
    }

    /** Lets go of the answers, since a late call keeps this object alive. */
    void clear() {
        known.clear();
        staleIfError.clear();
    }

    private ResourceResult skipped(Resource resource) {
        if (!plan.hasPage(resource)) {
            return new ResourceResult.Unanswered(resource, Phase.NO_SUCH_PAGE, "it has no such page");
        }
        if (!plan.resources().contains(resource)) {
            return new ResourceResult.Unanswered(resource, Phase.NOT_ALLOWED, "not allowed for this client");
        }
        return new ResourceResult.Unanswered(
                resource, Phase.NOT_NEEDED, awaited.isEmpty() ? "not needed" : "not needed so far");
    }

    private ResourceResult orStale(ResourceResult result) {
        CachedEntry entry = result instanceof ResourceResult.Unanswered ? staleIfError.get(result.source()) : null;
        if (entry == null) {
            return result;
        }
        boolean hasWaited =
                !Set.of(Phase.NOT_CACHED, Phase.UNSUITABLE, Phase.OUT_OF_TIME).contains(result.phase());
        return entry.served(hasWaited ? Phase.STALE_IF_ERROR : Phase.STALE, result.took());
    }
}
