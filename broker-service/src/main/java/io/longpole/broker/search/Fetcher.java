package io.longpole.broker.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.codec.ResultCodec;
import io.longpole.broker.fanout.Flights;
import io.longpole.broker.fanout.Flights.Seat;
import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.broker.fanout.Workers;
import io.longpole.broker.resource.Resource;
import io.longpole.store.EntryHeader;
import io.longpole.store.FetchLocks;
import io.longpole.store.QueryId;
import io.longpole.store.RequestReport;
import io.longpole.store.StoredEntry;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Gets what the cache lacks, with one call for all who lack it, in this broker or another, and stores the answers. */
@Singleton
class Fetcher {
    private final SharedCache sharedCache;
    private final QueryKeys keys;
    private final Errand.Means means;
    private final Flights<Route, Fetch> flights = new Flights<>();

    /** What makes two calls the same. */
    record Route(QueryId query, String resource) {}

    /**
     * An entry that a request lacks.
     *
     * @param seenVersion of the entry that it found instead, or 0
     * @param underWay a call that the request saw before it looked the entry up
     */
    record Need(Resource resource, long seenVersion, Optional<Seat<Fetch>> underWay) {}

    /** A request's part in a call. The leader must see to it that the answer is stored. */
    record Call(Resource resource, Route route, Seat<Fetch> seat, Optional<FetchLocks.Lock> lock) {
        CompletableFuture<Fetch> result() {
            return seat.call();
        }
    }

    Fetcher(
            SharedCache sharedCache,
            QueryKeys keys,
            FetchLocks locks,
            Patience.Source patience,
            Timers timers,
            Clock clock,
            ResultCodec codec,
            Workers workers) {
        this.sharedCache = sharedCache;
        this.keys = keys;
        this.means = new Errand.Means(locks, patience, timers, clock, codec, workers);
    }

    /** A call that is stored and lands while a look-up is under way would be missed by both, but for asking this first. */
    Map<String, Seat<Fetch>> underWay(Inquiry inquiry) {
        if (flights.isEmpty()) {
            return Map.of();
        }
        var seats = new HashMap<String, Seat<Fetch>>();
        for (String resource : inquiry.resourceNames()) {
            flights.find(new Route(inquiry.key().id(), resource)).ifPresent(seat -> seats.put(resource, seat));
        }
        return seats;
    }

    /** Starts or joins a call for each need, in their order. */
    List<Call> start(Inquiry inquiry, List<Need> needs, Patience patience) {
        boolean sharesCalls = inquiry.search().mayRead() && inquiry.search().mayStore();
        var calls = new ArrayList<Call>();
        var tasks = new ArrayList<Errand.Task>();
        for (Need need : needs) {
            Resource resource = need.resource();
            var route = new Route(inquiry.key().id(), resource.name());
            Seat<Fetch> seat = sharesCalls
                    ? need.underWay().map(found -> found.take(patience)).orElseGet(() -> flights.board(route, patience))
                    : inquiry.search().mayStore() ? flights.leadAlone(patience) : Seat.alone(patience);
            // What may not be stored does not pass through Redis either.
            boolean takesLock =
                    sharesCalls && seat.isLeader() && resource.settings().isStored();
            var lock = new FetchLocks.Lock(
                    route.query(),
                    resource.name(),
                    resource.fingerprintFor(inquiry.search().question()),
                    ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE));
            calls.add(new Call(resource, route, seat, takesLock ? Optional.of(lock) : Optional.empty()));
            if (seat.isLeader()) {
                tasks.add(new Errand.Task(
                        resource,
                        new FetchLocks.Want(
                                lock,
                                takesLock,
                                need.seenVersion(),
                                "",
                                resource.scopeOf(keys.identityFor(
                                        resource, inquiry.search().question()))),
                        afterLanding(route, seat)));
            }
        }
        if (!tasks.isEmpty()) {
            new Errand(inquiry, patience, means).run(tasks);
        }
        return calls;
    }

    /** What will not be stored lands before anyone hears of it, so that a client's next request tries again. */
    private CompletableFuture<Fetch> afterLanding(Route route, Seat<Fetch> seat) {
        var ended = new CompletableFuture<Fetch>();
        var unused = ended.thenAccept(fetch -> {
            if (fetch.toStore().isEmpty()) {
                flights.land(route, seat);
            }
            seat.call().complete(fetch);
        });
        return ended;
    }

    /** Lets other brokers have an answer that its own request will store only once its other calls have ended. */
    void showEarly(Call call, Duration untilStored) {
        ifLockedAndAnswered(call, (lock, entry) -> means.locks().show(lock, entry, untilStored));
    }

    /** Reports a request, and stores the answers of the finished calls that it led. Tells whether any was stored. */
    CompletableFuture<Boolean> store(RequestReport request, List<Call> finished, Patience patience) {
        List<Call> led =
                finished.stream().filter(call -> call.seat().isLeader()).toList();
        List<Fetch.Own> answers = led.stream()
                .flatMap(call -> call.result().join().toStore().stream())
                .toList();
        return sharedCache
                .store(request, answers, patience)
                .whenComplete((stored, failure) -> led.forEach(call -> land(call, patience)));
    }

    /** Stores the answer of a call for which no request waits any longer. */
    void storeWhenItArrives(Inquiry inquiry, Call call) {
        storeLate(call, entry -> inquiry.report(List.of()));
    }

    /** Stores the answer of a call that renews an entry, and for which no request ever waited. */
    void storeRenewal(Inquiry inquiry, Call call) {
        storeLate(call, inquiry::reportOfRenewal);
    }

    private void storeLate(Call call, Function<EntryHeader, RequestReport> report) {
        if (call.seat().isLeader()) {
            Patience patience = means.patience().fresh();
            var unused = call.result()
                    .thenCompose(fetch -> fetch.toStore()
                            .map(own -> sharedCache.storeLate(
                                    report.apply(own.entry().header()), own, patience))
                            .orElse(completedFuture(false)))
                    .thenRun(() -> land(call, patience));
        }
    }

    /** After a purge, no request may join a call from before it. */
    void closeFlights() {
        flights.closeAll();
    }

    boolean isIdle() {
        return flights.isEmpty();
    }

    private void ifLockedAndAnswered(Call call, BiFunction<FetchLocks.Lock, StoredEntry, Uni<Void>> command) {
        call.lock()
                .ifPresent(lock -> call.result().join().toStore().ifPresent(own -> {
                    var unused = means.patience().fresh().tell(command.apply(lock, own.entry()));
                }));
    }

    private void land(Call call, Patience patience) {
        if (patience.isSpent()) {
            // The write that gives up the lock may have been refused, as by a full Redis.
            ifLockedAndAnswered(call, means.locks()::give);
        }
        flights.land(call.route(), call.seat());
    }
}
