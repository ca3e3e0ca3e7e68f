package io.longpole.broker.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.codec.ResultCodec;
import io.longpole.broker.fanout.AsyncSemaphore;
import io.longpole.broker.fanout.Flights.Seat;
import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.broker.fanout.Waiting;
import io.longpole.broker.fanout.Workers;
import io.longpole.broker.merge.Ranking;
import io.longpole.broker.resource.Resource;
import io.longpole.broker.search.Fetcher.Call;
import io.longpole.broker.search.Outcome.Status;
import io.longpole.store.StoredEntry;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A request that the near cache could not answer: look up, call the missing, wait, store and merge.
 *
 * <p>Its steps run one after another, though not on one thread. Only the end of a call can come at any time, and the
 * lock keeps that apart from the moment at which the request stops waiting.
 */
final class Exchange {
    /** Other brokers see an answer no sooner than this. If the request ends first, Redis is sent it once, not twice. */
    private static final Duration SHOW_DELAY = Duration.ofMillis(50);

    /** An ordinary answer is smaller than this, and {@code max-requests} bounds how many are held. */
    private static final int UNCOUNTED_ANSWER_BYTES = 16 << 10;

    /**
     * What all exchanges share.
     *
     * @param heldBytes for the large answers that requests hold while they wait for slower resources
     */
    record Means(
            SharedCache sharedCache,
            HitCounter hitCounter,
            Fetcher fetcher,
            Ranking ranking,
            Timers timers,
            Clock clock,
            ResultCodec codec,
            Workers workers,
            AsyncSemaphore heldBytes) {}

    private final Inquiry inquiry;
    private final Search search;
    private final Patience patience;
    private final Optional<Consumer<Reply>> progress;
    private final Means means;

    private final Map<String, Outcome> outcomes = new HashMap<>();
    private final Map<String, Cached> standIns = new HashMap<>();
    private final List<Call> awaited = new ArrayList<>();
    private final List<Call> finished = new ArrayList<>();
    private final List<Call> overdue = new ArrayList<>();
    private final CompletableFuture<Boolean> holdsTooMuch = new CompletableFuture<>();
    private int heldBytes;
    private boolean isWaiting = true;
    private int shown;
    private Runnable cancelShowing = () -> {};

    Exchange(Inquiry inquiry, Patience patience, Optional<Consumer<Reply>> progress, Means means) {
        this.inquiry = inquiry;
        this.search = inquiry.search();
        this.patience = patience;
        this.progress = progress;
        this.means = means;
    }

    CompletableFuture<Reply> run() {
        Map<String, Seat<Fetch>> underWay = means.fetcher().underWay(inquiry);
        return means.sharedCache()
                .lookUp(inquiry, patience)
                .thenCompose(entries -> unpack(entries).thenCompose(readable -> {
                    serveOrCall(entries, readable, underWay);
                    return isFullHit() ? completedFuture(countAndMerge()) : waitStoreAndMerge();
                }));
    }

    /** Those of the entries that are whole, and were made under today's settings. */
    private CompletableFuture<Map<String, Cached>> unpack(Map<String, StoredEntry> entries) {
        long bytes = 0;
        for (StoredEntry entry : entries.values()) {
            bytes += means.codec().decodedBytes(entry.body());
        }
        return means.workers().run(bytes > Workers.MAX_INLINE_BYTES, () -> {
            var readable = new HashMap<String, Cached>();
            for (Resource resource : search.resources()) {
                Optional.ofNullable(entries.get(resource.name()))
                        .flatMap(entry -> Cached.of(entry, resource, search.question(), means.codec()))
                        .ifPresent(entry -> readable.put(resource.name(), entry));
            }
            return readable;
        });
    }

    private boolean isFullHit() {
        return awaited.isEmpty() && outcomes.values().stream().allMatch(outcome -> outcome.status() == Status.HIT);
    }

    private Reply countAndMerge() {
        tellProgress();
        Reply reply = merge(false);
        if (search.mayStore()) {
            means.hitCounter().count(inquiry, reply.outcomes());
        }
        return reply;
    }

    private CompletableFuture<Reply> waitStoreAndMerge() {
        means.hitCounter().reportNow();
        Stream.concat(
                        outcomes.values().stream(),
                        standIns.values().stream().map(entry -> entry.served(Status.STALE, Duration.ZERO)))
                .forEach(this::hold);
        return CompletableFuture.anyOf(Waiting.forAll(waits(), means.timers()), holdsTooMuch)
                .thenRun(this::stopWaiting)
                .thenCompose(stopped -> store())
                .thenApply(this::merge)
                .whenComplete((reply, failure) -> forgetAnswers());
    }

    /** Where there is no room to hold an answer, the reply leaves at once. The slower answers are then cached as late ones. */
    private void hold(Outcome outcome) {
        int bytes = outcome instanceof Outcome.Answered answer ? answer.heapBytes() - UNCOUNTED_ANSWER_BYTES : 0;
        if (bytes > 0 && means.heldBytes().tryAcquire(bytes)) {
            heldBytes += bytes;
        } else if (bytes > 0) {
            means.timers().schedule(Duration.ZERO, () -> holdsTooMuch.complete(true));
        }
    }

    /** An overdue call keeps this object alive. */
    private synchronized void forgetAnswers() {
        outcomes.clear();
        standIns.clear();
        awaited.clear();
        finished.clear();
        if (heldBytes > 0) {
            means.heldBytes().release(heldBytes);
        }
    }

    /** The calls that had not ended when the reply left. */
    List<Call> overdue() {
        return overdue;
    }

    private void serveOrCall(
            Map<String, StoredEntry> entries, Map<String, Cached> readable, Map<String, Seat<Fetch>> underWay) {
        long now = means.clock().millis();
        var needs = new ArrayList<Fetcher.Need>();
        for (Resource resource : search.resources()) {
            Optional<StoredEntry> entry = Optional.ofNullable(entries.get(resource.name()));
            if (needsCall(resource, Optional.ofNullable(readable.get(resource.name())), now)) {
                long seenVersion = entry.map(found -> found.header().version()).orElse(0L);
                needs.add(new Fetcher.Need(resource, seenVersion, Optional.ofNullable(underWay.get(resource.name()))));
            }
        }
        for (Call call : means.fetcher().start(inquiry, needs, patience)) {
            if (outcomes.containsKey(call.resource().name())) {
                means.fetcher().storeRenewal(inquiry, call);
            } else {
                awaited.add(call);
            }
        }
    }

    /** Serves what the entry is good for. */
    private boolean needsCall(Resource resource, Optional<Cached> entry, long now) {
        String name = resource.name();
        boolean mayCall = !search.control().onlyIfCached();
        switch (entry.map(cached -> cached.useAt(now, resource.settings().freshness(), search.control()))
                .orElse(Cached.Use.NONE)) {
            case HIT -> {
                outcomes.put(name, entry.orElseThrow().served(Status.HIT, Duration.ZERO));
                return false;
            }
            case WHILE_REVALIDATING -> {
                outcomes.put(name, entry.orElseThrow().served(Status.STALE, Duration.ZERO));
                return mayCall && search.mayStore();
            }
            case IF_ERROR -> standIns.put(name, entry.orElseThrow());
            case NONE -> {}
        }
        if (!mayCall) {
            outcomes.put(name, new Outcome.Unanswered(name, Status.TIMEOUT, Duration.ZERO, "not cached"));
            return false;
        }
        Optional<String> objection = resource.objectionTo(search.question());
        objection.ifPresent(
                reason -> outcomes.put(name, new Outcome.Unanswered(name, Status.ERROR, Duration.ZERO, reason)));
        return objection.isEmpty();
    }

    private List<Waiting.Wait> waits() {
        tellProgress();
        return awaited.stream()
                .map(call ->
                        new Waiting.Wait(call.result().thenRun(() -> arrive(call)), search.waitFor(call.resource())))
                .toList();
    }

    private synchronized void arrive(Call call) {
        if (!isWaiting) {
            return;
        }
        Outcome outcome = call.result().join().outcomeFor(inquiry, call.seat().isLeader());
        outcomes.put(call.resource().name(), outcome);
        finished.add(call);
        if (finished.size() < awaited.size()) {
            hold(outcome);
            if (finished.size() == shown + 1) {
                cancelShowing = means.timers().schedule(SHOW_DELAY, this::showAnswers);
            }
            tellProgress();
        }
    }

    private synchronized void showAnswers() {
        while (isWaiting && shown < finished.size()) {
            means.fetcher().showEarly(finished.get(shown++), search.longestWait());
        }
    }

    private synchronized void stopWaiting() {
        isWaiting = false;
        cancelShowing.run();
        for (Call call : awaited) {
            String resource = call.resource().name();
            if (!outcomes.containsKey(resource)) {
                outcomes.put(
                        resource,
                        new Outcome.Unanswered(
                                resource, Status.TIMEOUT, inquiry.waitedAt(System.nanoTime()), "timeout"));
                overdue.add(call);
            }
        }
    }

    /** Only the client sees a stand-in. The manager is told of the failure. */
    private Outcome orStandIn(Outcome outcome) {
        Cached standIn = outcome instanceof Outcome.Unanswered ? standIns.get(outcome.resource()) : null;
        return standIn == null ? outcome : standIn.served(Status.STALE, outcome.took());
    }

    private CompletableFuture<Boolean> store() {
        if (!search.mayStore()) {
            return completedFuture(false);
        }
        // Late entries follow their request, so that the policy hears of the query first.
        return means.fetcher()
                .store(inquiry.report(inOrder()), finished, patience)
                .whenComplete((stored, failure) ->
                        overdue.forEach(call -> means.fetcher().storeWhenItArrives(inquiry, call)));
    }

    private synchronized void tellProgress() {
        progress.ifPresent(listener -> listener.accept(merge(false)));
    }

    private Reply merge(boolean stored) {
        var sources = new ArrayList<Ranking.Source>();
        var told = new ArrayList<Outcome>();
        for (Resource resource : search.resources()) {
            Optional<Outcome> outcome =
                    Optional.ofNullable(outcomes.get(resource.name())).map(this::orStandIn);
            outcome.ifPresent(told::add);
            if (outcome.orElse(null) instanceof Outcome.Answered answered) {
                sources.add(new Ranking.Source(resource.settings(), answered.results()));
            }
        }
        return new Reply(means.ranking().merge(sources), told, stored, false);
    }

    private List<Outcome> inOrder() {
        return inquiry.resourceNames().stream().map(outcomes::get).toList();
    }
}
