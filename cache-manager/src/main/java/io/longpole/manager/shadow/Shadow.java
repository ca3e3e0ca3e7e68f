package io.longpole.manager.shadow;

import io.longpole.core.policy.ResourceSet;
import io.longpole.engine.store.EntryHeader;
import io.longpole.manager.index.ShardIndex;
import io.longpole.store.Event;
import java.util.List;

/** A cache that exists only as an index. It replays each live event as it would have happened there. */
final class Shadow {
    /** A query that is asked more often than this in one report is safe under any policy, so the rest go as the last did. */
    private static final int MAX_REPEATS = 16;

    private final ShardIndex index;
    private final MissCostEstimator estimator;
    private Spending spent = Spending.NONE;

    Shadow(ShardIndex index, MissCostEstimator estimator) {
        this.index = index;
        this.estimator = estimator;
    }

    ShardIndex index() {
        return index;
    }

    /** What it would have spent since the last call. */
    Spending takeSpending() {
        Spending taken = spent;
        spent = Spending.NONE;
        return taken;
    }

    void request(PricedRequest request, List<RequestPart> parts) {
        int times = request.event().times();
        int replayed = Math.min(times, MAX_REPEATS);
        for (int i = 1; i <= replayed; i++) {
            spent = spent.plus(requestOnce(request, parts), i < replayed ? 1 : times - replayed + 1);
        }
    }

    private Spending requestOnce(PricedRequest request, List<RequestPart> parts) {
        Event.Requested live = request.event();
        index.expire(live.timeMillis());
        ResourceSet cached = ResourceSet.EMPTY;
        for (RequestPart part : parts) {
            cached = cached.union(index.cachedAmong(part.query(), live.asked()).intersection(part.places()));
        }
        ResourceSet called = request.calls(cached);
        for (RequestPart part : parts) {
            List<EntryHeader> fetched = request.entries(called.intersection(part.places()));
            index.request(part.query(), live.timeMillis(), part.asked(), fetched, 1);
        }
        return request.spending(called);
    }

    /** A shadow renews only what it has, and takes a late answer only if it lacks the entry. */
    void lateEntry(Event.StoredLate live) {
        if (index.isCached(live.query(), live.entry().resource()) != live.isRenewal()) {
            return;
        }
        index.apply(new Event.StoredLate(live.query(), estimator.whileServed(live.entry()), live.isRenewal()));
        if (live.isRenewal()) {
            spent = spent.plus(estimator.renewal(live.entry()), 1);
        }
    }

    void failedRenewal(Event.RenewalFailed call) {
        if (index.isCached(call.query(), call.resource())) {
            spent = spent.plus(estimator.renewal(call), 1);
        }
    }
}
