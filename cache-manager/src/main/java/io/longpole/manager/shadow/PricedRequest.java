package io.longpole.manager.shadow;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.engine.store.EntryHeader;
import io.longpole.store.Event;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one request would have called, spent and stored in a cache of any content. The live count and all shadows share it, so that
 * what they have in common is worked out once. Its sets hold places in the request's list of resources.
 */
final class PricedRequest {
    private final Event.Requested event;
    private final MissCostEstimator estimator;
    private final List<Tier> tiers;
    private final ResourceSet all;
    private final Spending uncached;
    private @Nullable Spending fullHit;

    /** The event must have its costs. */
    PricedRequest(Event.Requested event, MissCostEstimator estimator) {
        this.event = event;
        this.estimator = estimator;
        this.tiers = event.tiers();
        this.all = ResourceSet.first(event.served().size());
        this.uncached = estimator.spending(event, tiers, all);
    }

    Event.Requested event() {
        return event;
    }

    /** Its spending with no cache. */
    Spending uncached() {
        return uncached;
    }

    /** What it really spent. */
    Spending spent() {
        long missed = 0;
        for (int place = 0; place < event.served().size(); place++) {
            missed |= event.served().get(place).hit() ? 0 : 1L << place;
        }
        return spending(ResourceSet.ofBits(missed));
    }

    Spending spending(ResourceSet called) {
        if (!called.isEmpty()) {
            return called.equals(all) ? uncached : estimator.spending(event, tiers, called);
        }
        if (fullHit == null) {
            fullHit = estimator.spending(event, tiers, called);
        }
        return fullHit;
    }

    ResourceSet calls(ResourceSet cached) {
        ResourceSet calls = ResourceSet.EMPTY;
        for (Tier tier : tiers) {
            calls = calls.union(tier.calls(cached));
        }
        return calls;
    }

    /** The entries that these calls would have stored. */
    List<EntryHeader> entries(ResourceSet called) {
        if (called.isEmpty()) {
            return List.of();
        }
        ResourceSet late = late(called);
        var entries = new ArrayList<EntryHeader>(called.size());
        for (long rest = called.bits(); rest != 0; rest &= rest - 1) {
            int place = Long.numberOfTrailingZeros(rest);
            if (event.served().get(place).isAnswered()) {
                EntryHeader entry = estimator.entry(event, place);
                entries.add(late.contains(place) ? entry.asSpare() : entry);
            }
        }
        return entries;
    }

    /** The calls that would have ended after their quorum. */
    private ResourceSet late(ResourceSet called) {
        ResourceSet late = ResourceSet.EMPTY;
        for (Tier tier : tiers) {
            late = late.union(tier.late(
                    place -> called.contains(place)
                            ? (double) event.served().get(place).latencyMicros()
                            : 0,
                    place ->
                            !called.contains(place) || event.served().get(place).answers()));
        }
        return late;
    }
}
