package io.longpole.manager.shadow;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.manager.index.ShardIndex;
import io.longpole.store.Event;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A cache that exists only as an index. It replays each live event as it would have happened there. */
final class Shadow {
    /** A query that is asked more often than this in one report is safe under any policy, so the rest go as the last did. */
    private static final int MAX_REPEATS = 16;

    private final ShardIndex index;
    private final MissCostEstimator estimator;

    Shadow(ShardIndex index, MissCostEstimator estimator) {
        this.index = index;
        this.estimator = estimator;
    }

    ShardIndex index() {
        return index;
    }

    /** Returns what the requests among the events would have spent. */
    Spending replay(List<Event> events) {
        Spending spent = Spending.NONE;
        for (Event event : events) {
            if (event instanceof Event.Requested request) {
                int replayed = Math.min(request.times(), MAX_REPEATS);
                for (int i = 1; i < replayed; i++) {
                    spent = spent.plus(request(request), 1);
                }
                spent = spent.plus(request(request), request.times() - replayed + 1);
            } else if (event instanceof Event.StoredLate late) {
                spent = spent.plus(lateEntry(late), 1);
            } else if (event instanceof Event.RenewalFailed call
                    && index.cached(call.query()).test(call.resource())) {
                spent = spent.plus(estimator.renewal(call), 1);
            } else if (event instanceof Event.Purged purge) {
                index.purge(purge);
            }
        }
        return spent;
    }

    private Spending request(Event.Requested live) {
        index.expire(live.timeMillis());
        if (live.parts().isEmpty()) {
            Predicate<String> cached = index.cached(live.query());
            IntPredicate missed = calls(live, place -> cached.test(live.asked().get(place)))::contains;
            apply(live, live.query(), live.asked(), missed);
            return estimator.spending(live, missed);
        }
        IntPredicate missed = calls(
                live,
                place -> index.cached(live.queryAt(place)).test(live.asked().get(place)))::contains;
        for (QueryId part : new LinkedHashSet<>(live.parts())) {
            IntPredicate isInPart = place -> live.queryAt(place).equals(part);
            apply(
                    live,
                    part,
                    places(live).filter(isInPart).mapToObj(live.asked()::get).toList(),
                    isInPart.and(missed));
        }
        return estimator.spending(live, missed);
    }

    /** The places of the resources that the request would have called. */
    private static ResourceSet calls(Event.Requested live, IntPredicate isCached) {
        long cached = 0;
        for (int place = 0; place < live.served().size(); place++) {
            cached |= isCached.test(place) ? 1L << place : 0;
        }
        ResourceSet calls = ResourceSet.EMPTY;
        for (Tier tier : live.tiers()) {
            calls = calls.union(tier.calls(ResourceSet.ofBits(cached)));
        }
        return calls;
    }

    /** Tells the index of a request for one query, which stores the answers of the resources that it missed. */
    private void apply(Event.Requested live, QueryId query, List<String> asked, IntPredicate missed) {
        ResourceSet late = late(live, missed);
        List<EntryHeader> fetched = places(live)
                .filter(place -> missed.test(place) && live.served().get(place).isAnswered())
                .mapToObj(place ->
                        late.contains(place) ? estimator.entry(live, place).asSpare() : estimator.entry(live, place))
                .toList();
        apply(new Event.Requested(query, live.timeMillis(), asked, fetched, List.of()));
    }

    /** The places of the calls that would have ended after their quorum. */
    private static ResourceSet late(Event.Requested live, IntPredicate called) {
        ResourceSet late = ResourceSet.EMPTY;
        for (Tier tier : live.tiers()) {
            late = late.union(tier.late(
                    place -> called.test(place)
                            ? (double) live.served().get(place).latencyMicros()
                            : 0,
                    place -> !called.test(place) || live.served().get(place).answers()));
        }
        return late;
    }

    private static IntStream places(Event.Requested request) {
        return IntStream.range(0, request.served().size());
    }

    /** A shadow renews only what it has, and takes a late answer only if it lacks the entry. */
    private Spending lateEntry(Event.StoredLate live) {
        if (index.cached(live.query()).test(live.entry().resource()) != live.isRenewal()) {
            return Spending.NONE;
        }
        apply(new Event.StoredLate(live.query(), estimator.whileServed(live.entry()), live.isRenewal()));
        return live.isRenewal() ? estimator.renewal(live.entry()) : Spending.NONE;
    }

    private void apply(Event event) {
        index.apply(event);
        var unused = index.takeEviction();
    }
}
