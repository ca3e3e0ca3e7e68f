package io.longpole.engine.pipeline;

import io.longpole.engine.fetch.Call;
import io.longpole.engine.fetch.Fetcher;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Phase;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.time.AsyncSemaphore;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * One search's calls, and when to stop waiting for them. It is used only on the search's event loop.
 *
 * <p>A tier ends once enough of its calls have answered, or each has either ended or used up its own {@code wait}. All tiers
 * share one deadline, which runs from the first call. No call is cancelled, so one that its tier did not wait for may still
 * make the reply while a later tier is awaited, and is cached if it does not.
 */
final class FanOut {
    /** Other brokers see an answer no sooner than this. If the request ends first, Redis is sent it once, not twice. */
    private static final Duration SHOW_DELAY = Duration.ofMillis(50);
    /** An ordinary answer is smaller than this, and {@code max-requests} bounds how many are held. */
    private static final int UNCOUNTED_ANSWER_BYTES = 16 << 10;

    private final RequestContext context;
    private final SearchRequest request;
    private final Results results;
    private final RedisTimeoutBudget redis;
    private final Fetcher fetcher;
    private final Scheduler scheduler;
    private final AsyncSemaphore memory;
    private final Executor loop;

    private final List<Pending> pending = new ArrayList<>();
    private final List<Call> finished = new ArrayList<>();
    private @Nullable Wait current;
    private long deadlineNanos;
    private boolean isCutShort;
    private boolean isOver;
    private Runnable onProgress = () -> {};
    private Runnable cancelShowing = () -> {};
    private int shown;
    private int heldBytes;

    /** A call that has not ended. */
    private static final class Pending {
        final Fetcher.Miss miss;
        final long startNanos;
        Call call;
        Runnable cancelTimer = () -> {};
        boolean isOverdue;
        long waitedUntilNanos;

        Pending(Fetcher.Miss miss, Call call, long startNanos) {
            this.miss = miss;
            this.call = call;
            this.startNanos = startNanos;
        }
    }

    /** A wait for some calls, which so many answers end. */
    private static final class Wait {
        final List<Pending> calls;
        final CompletableFuture<Boolean> ended = new CompletableFuture<>();
        int answersNeeded;

        Wait(List<Pending> calls, int answersNeeded) {
            this.calls = new ArrayList<>(calls);
            this.answersNeeded = answersNeeded;
        }
    }

    /** The memory is for the large answers that searches hold while they wait for slower resources. */
    FanOut(
            RequestContext context,
            Results results,
            RedisTimeoutBudget redis,
            Fetcher fetcher,
            Scheduler scheduler,
            AsyncSemaphore memory) {
        this.context = context;
        this.request = context.request();
        this.results = results;
        this.redis = redis;
        this.fetcher = fetcher;
        this.scheduler = scheduler;
        this.memory = memory;
        this.loop = scheduler.currentLoop();
    }

    /** The listener is told as each call ends, unless there is then nothing left to wait for. */
    void onProgress(Runnable listener) {
        onProgress = listener;
    }

    /** Renews an entry behind the reply. */
    void renew(Fetcher.Miss stale) {
        fetcher.start(context, List.of(stale), redis)
                .forEach(call -> fetcher.storeLate(context, call, Fetcher.Unawaited.RENEWAL));
    }

    /** Never before the first calls, which are made even if the client will not wait at all. */
    boolean isOutOfTime() {
        return current != null && (isCutShort || scheduler.nanoTime() - deadlineNanos >= 0);
    }

    /** Makes a tier's calls. The future completes when the tier ends. */
    CompletableFuture<Boolean> call(List<Fetcher.Miss> misses, int answersNeeded) {
        long nowNanos = scheduler.nanoTime();
        if (current == null) {
            deadlineNanos = nowNanos + request.longestWait().toNanos();
        }
        // The look-up counts as the first tier's time.
        long startNanos = current == null ? context.startNanos() : nowNanos;
        Duration left = Duration.ofNanos(deadlineNanos - nowNanos);
        List<Call> calls = fetcher.start(context, misses, redis);
        var tier = new ArrayList<Pending>();
        for (int i = 0; i < calls.size(); i++) {
            var call = new Pending(misses.get(i), calls.get(i), startNanos);
            Duration limit = Collections.min(List.of(request.waitFor(call.miss.resource()), left));
            call.cancelTimer = scheduler.schedule(limit, () -> giveUp(call));
            results.await(call.miss.resource());
            tier.add(call);
        }
        pending.addAll(tier);
        var wait = new Wait(tier, answersNeeded);
        current = wait;
        tier.forEach(this::listenTo);
        return wait.ended;
    }

    /** Waits on for the calls that a quorum left behind, each within its own wait. */
    CompletableFuture<Boolean> awaitLate() {
        var wait = new Wait(pending.stream().filter(call -> !call.isOverdue).toList(), Integer.MAX_VALUE);
        current = wait;
        endWaitIfDue();
        return wait.ended;
    }

    private void listenTo(Pending call) {
        var unused = call.call.resultSince(call.startNanos).thenAcceptAsync(result -> arrive(call, result), loop);
    }

    private void arrive(Pending call, ResourceResult result) {
        if (isOver) {
            return;
        }
        if (call.call.wasRefusedToAnother(request.client())) {
            var own = new Fetcher.Miss(call.miss.resource(), call.miss.seenVersion(), Optional.empty());
            call.call = fetcher.start(context, List.of(own), redis).get(0);
            listenTo(call);
            return;
        }
        call.cancelTimer.run();
        results.put(result);
        pending.remove(call);
        finished.add(call.call);
        if (current != null && current.calls.remove(call) && result instanceof ResourceResult.Answered) {
            current.answersNeeded--;
        }
        endWaitIfDue();
        if (!isOver && isWaiting()) {
            hold(result);
            if (finished.size() == shown + 1) {
                cancelShowing = scheduler.schedule(SHOW_DELAY, this::showAnswers);
            }
            onProgress.run();
        }
    }

    private void giveUp(Pending call) {
        call.isOverdue = true;
        call.waitedUntilNanos = scheduler.nanoTime();
        endWaitIfDue();
    }

    private boolean isWaiting() {
        return current != null && !current.ended.isDone();
    }

    private void endWaitIfDue() {
        Wait wait = current;
        if (wait != null
                && !wait.ended.isDone()
                && (isCutShort || wait.answersNeeded <= 0 || wait.calls.stream().allMatch(call -> call.isOverdue))) {
            wait.calls.forEach(call -> call.waitedUntilNanos = scheduler.nanoTime());
            wait.ended.complete(true);
        }
    }

    /** Where there is no room to hold an answer, the reply leaves at once. The slower answers are then cached as late ones. */
    void hold(ResourceResult result) {
        int bytes = result instanceof ResourceResult.Answered answer ? answer.heapBytes() - UNCOUNTED_ANSWER_BYTES : 0;
        if (bytes > 0 && memory.tryAcquire(bytes)) {
            heldBytes += bytes;
        } else if (bytes > 0) {
            scheduler.schedule(Duration.ZERO, () -> {
                isCutShort = true;
                endWaitIfDue();
            });
        }
    }

    private void showAnswers() {
        while (shown < finished.size()) {
            finished.get(shown++).showEarly(request.longestWait());
        }
    }

    /** Takes no more answers. Each call that is still under way is late, or has timed out. */
    void stop() {
        isOver = true;
        cancelShowing.run();
        for (Pending call : pending) {
            call.cancelTimer.run();
            Phase phase = isLate(call) ? Phase.LATE : Phase.TIMED_OUT;
            results.put(new ResourceResult.Unanswered(
                    call.miss.resource(),
                    phase,
                    Duration.ofNanos(call.waitedUntilNanos - call.startNanos),
                    phase == Phase.LATE ? "late" : "timeout",
                    !call.call.isLeader()));
        }
    }

    List<Call> finished() {
        return List.copyOf(finished);
    }

    /** Has the answers of the calls that are still under way stored as they arrive. */
    void storeLate() {
        pending.forEach(call -> fetcher.storeLate(
                context, call.call, isLate(call) ? Fetcher.Unawaited.SPARE : Fetcher.Unawaited.OVERDUE));
    }

    private boolean isLate(Pending call) {
        return !call.isOverdue && !isCutShort;
    }

    /** What the calls that are still under way will give. */
    List<CompletableFuture<ResourceResult>> lateResults() {
        return pending.stream()
                .map(call -> call.call.resultSince(call.startNanos))
                .toList();
    }

    /** Lets go of the answers, since a late call keeps this object alive. */
    void close() {
        results.clear();
        finished.clear();
        if (current != null) {
            current.calls.clear();
        }
        if (heldBytes > 0) {
            memory.release(heldBytes);
        }
    }
}
