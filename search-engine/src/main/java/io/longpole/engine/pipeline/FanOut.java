package io.longpole.engine.pipeline;

import io.longpole.engine.entry.CachedEntry;
import io.longpole.engine.entry.EntryReader;
import io.longpole.engine.fetch.Call;
import io.longpole.engine.fetch.Fetcher;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Phase;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.time.AsyncSemaphore;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * One search's results while they are gathered: it serves each entry that is good enough, calls for the rest, and decides when
 * to stop waiting. It is used only on the search's event loop.
 *
 * <p>The wait ends once each call has either ended or used up its own {@code wait}. No call is cancelled, so one that overran
 * its wait may still make the reply while another is awaited, and is cached if it does not.
 */
final class FanOut {
    /** Other brokers see an answer no sooner than this. If the request ends first, Redis is sent it once, not twice. */
    private static final Duration SHOW_DELAY = Duration.ofMillis(50);

    /** An ordinary answer is smaller than this, and {@code max-requests} bounds how many are held. */
    private static final int UNCOUNTED_ANSWER_BYTES = 16 << 10;

    private final RequestContext context;
    private final SearchRequest request;
    private final RedisTimeoutBudget redis;
    private final Fetcher fetcher;
    private final Scheduler scheduler;
    private final AsyncSemaphore memory;
    private final Executor loop;

    private final Map<Resource, ResourceResult> results = new HashMap<>();
    private final Map<Resource, CachedEntry> staleIfError = new HashMap<>();
    private final List<Call> pending = new ArrayList<>();
    private final List<Call> finished = new ArrayList<>();

    /** The pending calls that are still within their wait, each with the way to cancel its timer. */
    private final Map<Call, Runnable> awaited = new HashMap<>();

    private final CompletableFuture<FanOut> over = new CompletableFuture<>();
    private Runnable onProgress = () -> {};
    private Runnable cancelShowing = () -> {};
    private int shown;
    private int heldBytes;

    /** The memory is for the large answers that searches hold while they wait for slower resources. */
    FanOut(
            RequestContext context,
            RedisTimeoutBudget redis,
            Fetcher fetcher,
            Scheduler scheduler,
            AsyncSemaphore memory) {
        this.context = context;
        this.request = context.request();
        this.redis = redis;
        this.fetcher = fetcher;
        this.scheduler = scheduler;
        this.memory = memory;
        this.loop = scheduler.currentLoop();
    }

    void serveOrCall(List<Resource> resources, EntryReader.Found found, Map<String, Call> underWay) {
        var misses = new ArrayList<Fetcher.Miss>();
        for (Resource resource : resources) {
            if (serve(resource, found.readable().get(resource.name()))) {
                misses.add(new Fetcher.Miss(
                        resource, found.versionOf(resource), Optional.ofNullable(underWay.get(resource.name()))));
            }
        }
        if (misses.isEmpty()) {
            return;
        }
        for (Call call : fetcher.start(context, misses, redis)) {
            if (results.containsKey(call.resource())) {
                fetcher.storeLate(context, call, true);
            } else {
                pending.add(call);
            }
        }
    }

    /** Serves what the entry is good for, and tells whether the resource is to be called. */
    private boolean serve(Resource resource, @Nullable CachedEntry entry) {
        boolean mayCall = !request.control().onlyIfCached();
        if (entry != null) {
            switch (entry.useAt(scheduler.currentTimeMillis(), request.control())) {
                case HIT -> {
                    results.put(resource, entry.served(Phase.HIT, Duration.ZERO));
                    return false;
                }
                case WHILE_REVALIDATING -> {
                    results.put(resource, entry.served(Phase.STALE, Duration.ZERO));
                    return mayCall && request.mayStore();
                }
                case IF_ERROR -> staleIfError.put(resource, entry);
                case NONE -> {}
            }
        }
        Optional<String> objection =
                mayCall ? request.upstreamQuery().objectionOf(resource.settings()) : Optional.of("not cached");
        objection.ifPresent(reason -> results.put(
                resource,
                new ResourceResult.Unanswered(
                        resource, mayCall ? Phase.UNSUITABLE : Phase.NOT_CACHED, Duration.ZERO, reason)));
        return objection.isEmpty();
    }

    boolean isFullHit() {
        return pending.isEmpty() && results.values().stream().allMatch(result -> result.phase() == Phase.HIT);
    }

    /** The listener is told as each call but the last ends. */
    CompletableFuture<FanOut> awaitCalls(Runnable listener) {
        onProgress = listener;
        List<Call> calls = List.copyOf(pending);
        for (Call call : calls) {
            awaited.put(call, scheduler.schedule(request.waitFor(call.resource()), () -> stopAwaiting(call)));
        }
        if (calls.isEmpty()) {
            stopWaiting();
        } else {
            results.values().forEach(this::hold);
            staleIfError.values().forEach(entry -> hold(entry.served(Phase.STALE_IF_ERROR, Duration.ZERO)));
        }
        for (Call call : calls) {
            var unused = call.resultFor(context).thenAcceptAsync(result -> arrive(call, result), loop);
        }
        return over;
    }

    private void arrive(Call call, ResourceResult result) {
        if (over.isDone()) {
            return;
        }
        results.put(call.resource(), result);
        pending.remove(call);
        finished.add(call);
        stopAwaiting(call);
        if (!over.isDone()) {
            hold(result);
            if (finished.size() == shown + 1) {
                cancelShowing = scheduler.schedule(SHOW_DELAY, this::showAnswers);
            }
            onProgress.run();
        }
    }

    private void stopAwaiting(Call call) {
        Optional.ofNullable(awaited.remove(call)).ifPresent(Runnable::run);
        if (awaited.isEmpty()) {
            stopWaiting();
        }
    }

    /** Where there is no room to hold an answer, the reply leaves at once. The slower answers are then cached as late ones. */
    private void hold(ResourceResult result) {
        int bytes = result instanceof ResourceResult.Answered answer ? answer.heapBytes() - UNCOUNTED_ANSWER_BYTES : 0;
        if (bytes > 0 && memory.tryAcquire(bytes)) {
            heldBytes += bytes;
        } else if (bytes > 0) {
            scheduler.schedule(Duration.ZERO, this::stopWaiting);
        }
    }

    private void showAnswers() {
        while (shown < finished.size()) {
            finished.get(shown++).showEarly(request.longestWait());
        }
    }

    private void stopWaiting() {
        if (over.isDone()) {
            return;
        }
        cancelShowing.run();
        awaited.values().forEach(Runnable::run);
        awaited.clear();
        Duration waited = context.waitedAt(scheduler.nanoTime());
        pending.forEach(call -> results.put(
                call.resource(), new ResourceResult.Unanswered(call.resource(), Phase.TIMED_OUT, waited, "timeout")));
        over.complete(this);
    }

    /** In the order of the settings, without the resources that are still awaited. */
    List<ResourceResult> results() {
        var ordered = new ArrayList<ResourceResult>(results.size());
        for (Resource resource : request.resources()) {
            Optional.ofNullable(results.get(resource)).ifPresent(ordered::add);
        }
        return ordered;
    }

    /** The same, with a stale entry in place of a failure where there is one. The manager is still told of the failure. */
    List<ResourceResult> resultsForClient() {
        return staleIfError.isEmpty()
                ? results()
                : results().stream().map(this::orStale).toList();
    }

    private ResourceResult orStale(ResourceResult result) {
        CachedEntry entry = result instanceof ResourceResult.Unanswered ? staleIfError.get(result.source()) : null;
        if (entry == null) {
            return result;
        }
        boolean hasWaited = result.phase() != Phase.NOT_CACHED && result.phase() != Phase.UNSUITABLE;
        return entry.served(hasWaited ? Phase.STALE_IF_ERROR : Phase.STALE, result.took());
    }

    List<Call> finished() {
        return List.copyOf(finished);
    }

    /** The calls that had not ended when the wait did. */
    List<Call> late() {
        return List.copyOf(pending);
    }

    /** Lets go of the answers, since a late call keeps this object alive. */
    void close() {
        results.clear();
        staleIfError.clear();
        finished.clear();
        if (heldBytes > 0) {
            memory.release(heldBytes);
        }
    }
}
