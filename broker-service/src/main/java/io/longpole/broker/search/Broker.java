package io.longpole.broker.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.fanout.Flights;
import io.longpole.broker.fanout.Flights.Seat;
import io.longpole.broker.fanout.Timers;
import io.longpole.broker.fanout.Waiting;
import io.longpole.broker.merge.Ranking;
import io.longpole.broker.resource.Resource;
import io.longpole.store.QueryId;
import io.longpole.store.RequestReport;
import io.longpole.store.Served;
import io.longpole.store.StoredEntry;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Answers searches. Nothing here blocks a thread, and no failure of a resource or of Redis fails a search. */
@Singleton
public class Broker {
    private final NearCache nearCache;
    private final SharedCache sharedCache;
    private final RequestLog requestLog;
    private final QueryKeys keys;
    private final Ranking ranking;
    private final Timers timers;
    private final Clock clock;
    private final Flights<Route, Fetch> flights = new Flights<>();

    /** What makes two calls the same. */
    private record Route(QueryId query, String resource) {}

    /** A request's wait for one resource. */
    private record Call(Route route, Seat<Fetch> seat, Duration limit) {}

    Broker(
            NearCache nearCache,
            SharedCache sharedCache,
            RequestLog requestLog,
            QueryKeys keys,
            Ranking ranking,
            Vertx vertx,
            Clock clock) {
        this.keys = keys;
        this.ranking = ranking;
        this.nearCache = nearCache;
        this.sharedCache = sharedCache;
        this.requestLog = requestLog;
        this.timers = Timers.of(vertx);
        this.clock = clock;
    }

    public CompletableFuture<Reply> search(Search search) {
        return search(search, Optional.empty());
    }

    /** Also tells of the reply so far: once with what was cached, and again as each resource answers. */
    public CompletableFuture<Reply> search(Search search, Consumer<Reply> progress) {
        return search(search, Optional.of(progress));
    }

    private CompletableFuture<Reply> search(Search asked, Optional<Consumer<Reply>> progress) {
        var search = new Inquiry(asked, keys.of(asked));
        var exchange = new Exchange(search, progress);
        return exchange.run().thenApply(reply -> {
            requestLog.record(search, exchange.startMillis, reply.outcomes(), exchange.overdue);
            return reply;
        });
    }

    /** One request. Its steps run one after another, though not on one thread. */
    private final class Exchange {
        private final Inquiry search;
        private final long startMillis = clock.millis();
        private final long startNanos = System.nanoTime();
        private final Map<String, Outcome> outcomes = new HashMap<>();
        private final List<Call> calls = new ArrayList<>();
        private final List<CompletableFuture<Fetch>> overdue = new ArrayList<>();

        private final Optional<Consumer<Reply>> progress;

        Exchange(Inquiry search, Optional<Consumer<Reply>> progress) {
            this.progress = progress;
            this.search = search;
        }

        CompletableFuture<Reply> run() {
            if (search.resources().isEmpty()) {
                return completedFuture(merge(List.of(), false));
            }
            Optional<Reply> near = search.mayRead() ? nearCache.get(search) : Optional.empty();
            if (near.isPresent()) {
                return store(near.get().outcomes(), List.of()).thenApply(stored -> near.get());
            }
            // A call that is stored and lands while the look-up is under way would be missed by both, but for this.
            Map<String, Seat<Fetch>> underWay = callsUnderWay();
            return sharedCache
                    .lookUp(search)
                    .thenCompose(hits -> {
                        outcomes.putAll(hits);
                        callTheMissing(underWay);
                        tell();
                        calls.forEach(call -> {
                            var unused = call.seat().call().thenRun(this::tell);
                        });
                        return Waiting.forAll(waits(), timers);
                    })
                    .thenCompose(waited -> collectAndStore())
                    .thenApply(this::reply);
        }

        private Map<String, Seat<Fetch>> callsUnderWay() {
            var seats = new HashMap<String, Seat<Fetch>>();
            for (String resource : search.resourceNames()) {
                flights.find(new Route(search.key().id(), resource)).ifPresent(seat -> seats.put(resource, seat));
            }
            return seats;
        }

        private void callTheMissing(Map<String, Seat<Fetch>> underWay) {
            for (Resource resource : search.resources()) {
                if (!outcomes.containsKey(resource.name())) {
                    var route = new Route(search.key().id(), resource.name());
                    Seat<Fetch> seat = search.mayRead() && search.mayStore()
                            ? Optional.ofNullable(underWay.get(resource.name()))
                                    .orElseGet(() -> flights.board(route, () -> fetch(resource)))
                            : new Seat<>(fetch(resource), true);
                    calls.add(new Call(route, seat, search.search().waitFor(resource)));
                    if (seat.isLeader()) {
                        landIfItFails(route, seat);
                    }
                }
            }
        }

        private CompletableFuture<Fetch> fetch(Resource resource) {
            return resource.ask(search.question())
                    .thenApply(answer -> Fetch.of(search.key(), resource, answer, clock.instant()));
        }

        /** A failure is not kept even until its request is answered: the next request tries again. */
        private void landIfItFails(Route route, Seat<Fetch> seat) {
            var unused = seat.call().thenAccept(fetch -> {
                if (fetch.entry().isEmpty()) {
                    flights.land(route, seat);
                }
            });
        }

        private List<Waiting.Wait> waits() {
            return calls.stream()
                    .map(call -> new Waiting.Wait(call.seat().call(), call.limit()))
                    .toList();
        }

        /** Takes what has arrived, stores what this request fetched, and sees to it that the rest is stored later. */
        private CompletableFuture<Boolean> collectAndStore() {
            Duration waited = Duration.ofNanos(System.nanoTime() - startNanos);
            var fetched = new ArrayList<StoredEntry>();
            var onTime = new ArrayList<Call>();
            var late = new ArrayList<Call>();
            for (Call call : calls) {
                String resource = call.route().resource();
                Fetch fetch = call.seat().call().getNow(null);
                if (fetch == null) {
                    overdue.add(call.seat().call());
                    outcomes.put(resource, new Outcome.Unanswered(resource, Outcome.Status.TIMEOUT, waited, "timeout"));
                } else {
                    outcomes.put(resource, call.seat().isLeader() ? fetch.outcome() : fetch.shared(waited));
                }
                if (call.seat().isLeader()) {
                    (fetch == null ? late : onTime).add(call);
                    Optional.ofNullable(fetch).flatMap(Fetch::entry).ifPresent(fetched::add);
                }
            }
            return store(inOrder(), fetched).thenApply(stored -> {
                onTime.forEach(call -> flights.land(call.route(), call.seat()));
                late.forEach(this::storeWhenItArrives);
                return stored;
            });
        }

        private CompletableFuture<Boolean> store(List<Outcome> told, List<StoredEntry> fetched) {
            return search.mayStore() ? sharedCache.store(report(told), fetched) : completedFuture(false);
        }

        private RequestReport report(List<Outcome> told) {
            // No policy could have saved a request that refuses the cache, so it is kept out of their comparison.
            List<Served> served =
                    search.mayRead() ? told.stream().map(Outcome::served).toList() : List.of();
            return new RequestReport(search.key(), startMillis, search.resourceNames(), served);
        }

        private synchronized void tell() {
            progress.ifPresent(listener -> {
                var known = new HashMap<>(outcomes);
                calls.forEach(call -> Optional.ofNullable(call.seat().call().getNow(null))
                        .ifPresent(fetch -> known.put(call.route().resource(), fetch.outcome())));
                listener.accept(merge(
                        search.resourceNames().stream()
                                .filter(known::containsKey)
                                .map(known::get)
                                .toList(),
                        false));
            });
        }

        private Reply merge(List<Outcome> told, boolean stored) {
            var sources = new ArrayList<Ranking.Source>();
            for (Outcome outcome : told) {
                if (outcome instanceof Outcome.Answered answered) {
                    sources.add(new Ranking.Source(
                            search.resources()
                                    .get(search.resourceNames().indexOf(outcome.resource()))
                                    .settings(),
                            answered.results()));
                }
            }
            return new Reply(ranking.merge(sources), told, stored, false);
        }

        private List<Outcome> inOrder() {
            return search.resourceNames().stream().map(outcomes::get).toList();
        }

        private void storeWhenItArrives(Call call) {
            var unused = call.seat()
                    .call()
                    .thenCompose(fetch -> fetch.entry()
                            .filter(entry -> search.mayStore())
                            .map(entry -> sharedCache.storeLate(report(List.of()), entry))
                            .orElse(completedFuture(false)))
                    .thenRun(() -> flights.land(call.route(), call.seat()));
        }

        private Reply reply(boolean stored) {
            Reply reply = merge(inOrder(), stored);
            if (search.mayStore()) {
                nearCache.offer(search, reply);
            }
            return reply;
        }
    }
}
