package io.longpole.engine.request;

import io.longpole.core.policy.Tier;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** How long a search that has ended waited for its resources, and how long it would have with no cache. */
public record SearchWait(SearchRequest request, List<ResourceResult> results) {

    public Duration actual() {
        return total(this::waitedNanos);
    }

    /** A late call counts for as long as it was waited for, so under a quorum this may be too short. */
    public Duration withoutCache() {
        Duration total = total(this::uncachedNanos);
        Optional<Duration> limit =
                request.plan().tiers().size() > 1 ? Optional.of(request.longestWait()) : Optional.empty();
        return limit.filter(longest -> longest.compareTo(total) < 0).orElse(total);
    }

    public Duration saved() {
        Duration saved = withoutCache().minus(actual());
        return saved.isNegative() ? Duration.ZERO : saved;
    }

    /** The result with which each tier ended. */
    public List<ResourceResult> longPoles() {
        return request.plan().tiers().stream()
                .map(tier -> results.get(tier.longPole(this::waitedNanos, this::hasAnswered)))
                .toList();
    }

    /** An answer that came while a later tier was awaited did not keep its own tier waiting until then. */
    private double waitedNanos(int place) {
        ResourceResult result = results.get(place);
        long nanos = result.took().toNanos();
        return (double)
                (request.plan().tiers().size() > 1
                        ? Math.min(nanos, request.waitFor(result.source()).toNanos())
                        : nanos);
    }

    /** However slow a resource is, no request waits for it past its limit. */
    private double uncachedNanos(int place) {
        ResourceResult result = results.get(place);
        double nanos = waitedNanos(place);
        if (result instanceof ResourceResult.Answered answer && answer.status() != ResourceResult.Status.MISS) {
            nanos = Math.max(nanos, (double) Math.min(
                    answer.source().latencies().capped(answer.entry().latencyMicros()) * 1_000,
                    request.waitFor(result.source()).toNanos()));
        }
        return nanos;
    }

    /** A stale entry that replaced a failed call did not count towards the quorum. */
    private boolean hasAnswered(int place) {
        ResourceResult result = results.get(place);
        return result.phase() == ResourceResult.Phase.LATE
                || (result instanceof ResourceResult.Answered && result.phase() != ResourceResult.Phase.STALE_IF_ERROR);
    }

    private Duration total(IntToDoubleFunction nanos) {
        return Duration.ofNanos((long) Tier.totalWait(request.plan().tiers(), nanos, this::hasAnswered));
    }
}
