package io.longpole.engine.fetch;

import io.longpole.engine.store.QueryId;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;

/** The calls that are under way in this broker, so that concurrent misses share one. Thread-safe. */
final class SingleFlight {
    private final Map<Key, FillPermit> joinable = new ConcurrentHashMap<>();

    /** Also those that nobody can join, whose answers a stopping broker must wait for just the same. */
    private final Set<FillPermit> underWay = ConcurrentHashMap.newKeySet();

    private final LongPredicate mayJoin;

    private record Key(QueryId query, String resource) {
        static Key of(FillPermit permit) {
            return new Key(permit.key().id(), permit.resource().name());
        }
    }

    SingleFlight(LongPredicate mayJoin) {
        this.mayJoin = mayJoin;
    }

    Optional<FillPermit> find(QueryId query, String resource) {
        return Optional.ofNullable(joinable.get(new Key(query, resource))).filter(this::isOpen);
    }

    /** Returns the permit of the call that is under way for the same entry, or else this one, which now leads. */
    FillPermit joinOrLead(FillPermit own) {
        underWay.add(own);
        FillPermit leading = joinable.merge(Key.of(own), own, (earlier, later) -> isOpen(earlier) ? earlier : later);
        if (!leading.equals(own)) {
            underWay.remove(own);
        }
        return leading;
    }

    private boolean isOpen(FillPermit permit) {
        return mayJoin.test(permit.startNanos());
    }

    /** Notes a call that nobody else can join. */
    void leadAlone(FillPermit own) {
        underWay.add(own);
    }

    /** Lets the next miss make a call of its own. */
    void release(FillPermit permit) {
        joinable.remove(Key.of(permit), permit);
        underWay.remove(permit);
    }

    /** Lets no further request join the calls under way. Those that have joined still get their answers. */
    void closeAll() {
        joinable.clear();
    }

    boolean isEmpty() {
        return underWay.isEmpty();
    }
}
