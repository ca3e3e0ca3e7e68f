package io.longpole.engine.store;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.time.Scheduler;
import io.longpole.input.settings.Rate;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A store without a capacity, for one thread. It keeps the promises of {@link StoreContract}. */
public final class InMemoryStore implements Store {
    /** What the store does with the commands that come from now on. */
    public enum Condition {
        HEALTHY,
        /** It runs a command at once, and its answer takes five milliseconds. */
        DISTANT,
        /** It runs a command at once, and its answer is lost. */
        SILENT,
        DEAD,
        FROZEN
    }

    private record Slot(QueryId query, String resource) {}

    private static final class Held {
        long holder;
        long untilNanos;
        long beganNanos;
        boolean isAwaited;
        LockResult outcome;
    }

    private record Suspended(SuspensionNotice notice, long untilNanos) {}

    public final List<RequestReport> reports = new ArrayList<>();
    public Condition condition = Condition.HEALTHY;

    private final Scheduler scheduler;
    private final Map<Slot, StoredEntry> entries = new HashMap<>();
    private final Map<Slot, Held> locks = new HashMap<>();
    private final Map<String, LockResult> outcomesByHolder = new HashMap<>();
    private final Map<String, Deque<Long>> calls = new HashMap<>();
    private final Map<SuspensionScope, Suspended> suspensions = new HashMap<>();
    private long purgedNanos = Long.MIN_VALUE;
    private int purges;

    public InMemoryStore(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    public void purge() {
        entries.clear();
        purgedNanos = scheduler.nanoTime();
        purges++;
    }

    public void liftSuspensions() {
        suspensions.clear();
    }

    @Override
    public CompletableFuture<Map<String, StoredEntry>> lookUp(QueryId query, List<String> resources) {
        return answer(() -> resources.stream()
                .filter(resource -> entries.containsKey(new Slot(query, resource)))
                .collect(Collectors.toMap(resource -> resource, resource -> entries.get(new Slot(query, resource)))));
    }

    @Override
    public CompletableFuture<Map<String, Long>> readVersions(QueryId query, List<String> resources) {
        return lookUp(query, resources)
                .thenApply(found -> found.entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey,
                                entry -> entry.getValue().header().version())));
    }

    @Override
    public CompletableFuture<Integer> write(RequestReport request, List<StoredEntry> written, CallStart start) {
        return answer(() -> {
            reports.add(request);
            return put(request.key().id(), written, start);
        });
    }

    @Override
    public CompletableFuture<Integer> writeLate(RequestReport request, StoredEntry entry, CallStart start) {
        return answer(() -> put(request.key().id(), List.of(entry), start));
    }

    private int put(QueryId query, List<StoredEntry> written, CallStart start) {
        boolean isPurged = purgedNanos >= start.nanoTime();
        for (StoredEntry entry : written) {
            var slot = new Slot(query, entry.header().resource());
            if (!isPurged) {
                entries.put(slot, entry);
            }
            unlock(slot, entry.header().version(), isPurged ? null : new LockResult.Answered(entry));
        }
        return isPurged ? 0 : written.size();
    }

    @Override
    public CompletableFuture<Void> report(List<RequestReport> requests) {
        return act(() -> reports.addAll(requests));
    }

    @Override
    public CompletableFuture<Void> readPurgeMarks(BiConsumer<Integer, String> marks) {
        return act(() -> marks.accept(0, purges == 0 ? "" : Integer.toString(purges)));
    }

    @Override
    public CompletableFuture<LockResults> claim(QueryId query, List<LockRequest> requests) {
        return answer(() -> new LockResults(
                new CallStart(1, scheduler.nanoTime()),
                requests.stream().map(this::decide).toList()));
    }

    private LockResult decide(LockRequest request) {
        Slot slot = slotOf(request.lock());
        if (request.isShared()) {
            StoredEntry entry = entries.get(slot);
            if (entry != null
                    && entry.header().version() != request.seenVersion()
                    && entry.header().fingerprint().equals(request.lock().fingerprint())) {
                return new LockResult.Answered(entry);
            }
            if (outcomesByHolder.containsKey(request.awaited())) {
                return outcomesByHolder.get(request.awaited());
            }
            Held held = locks.get(slot);
            if (held != null && held.untilNanos > scheduler.nanoTime() && held.beganNanos > purgedNanos) {
                held.isAwaited |= held.outcome == null;
                return held.outcome != null ? held.outcome : new LockResult.Busy(Long.toHexString(held.holder));
            }
        }
        SuspensionScope caller = request.caller();
        Optional<SuspensionNotice> forEveryone = running(new SuspensionScope(caller.resource(), caller.settings(), ""));
        Optional<SuspensionNotice> notice = forEveryone.or(() -> running(caller));
        if (notice.isPresent()) {
            return new LockResult.Suspended(notice.get(), forEveryone.isPresent());
        }
        if (request.isShared()) {
            var held = new Held();
            held.holder = request.lock().version();
            held.beganNanos = scheduler.nanoTime();
            held.untilNanos = held.beganNanos + FillLock.LIFETIME.toNanos();
            locks.put(slot, held);
        }
        return new LockResult.Granted();
    }

    @Override
    public CompletableFuture<Void> renew(FillLock lock) {
        return act(() ->
                heldBy(lock).ifPresent(held -> held.untilNanos = scheduler.nanoTime() + FillLock.LIFETIME.toNanos()));
    }

    @Override
    public CompletableFuture<Void> show(FillLock lock, StoredEntry entry, Duration untilWritten) {
        return act(() -> heldBy(lock).ifPresent(held -> {
            held.outcome = new LockResult.Answered(entry);
            held.untilNanos =
                    scheduler.nanoTime() + untilWritten.plus(FillLock.LIFETIME).toNanos();
        }));
    }

    @Override
    public CompletableFuture<Void> unlockFailed(FillLock lock, String failure) {
        return act(() -> unlock(slotOf(lock), lock.version(), new LockResult.Failed(failure)));
    }

    @Override
    public CompletableFuture<Void> unlockAnswered(FillLock lock, StoredEntry entry) {
        return act(() -> unlock(slotOf(lock), lock.version(), new LockResult.Answered(entry)));
    }

    private void unlock(Slot slot, long holder, LockResult outcome) {
        Held held = locks.get(slot);
        if (held != null && held.holder == holder) {
            locks.remove(slot);
            if (held.isAwaited && outcome != null) {
                outcomesByHolder.put(Long.toHexString(holder), outcome);
            }
        }
    }

    private Optional<Held> heldBy(FillLock lock) {
        return Optional.ofNullable(locks.get(slotOf(lock))).filter(held -> held.holder == lock.version());
    }

    private static Slot slotOf(FillLock lock) {
        return new Slot(lock.query(), lock.resource());
    }

    @Override
    public CompletableFuture<Booking> book(String limit, Rate rate, Duration longestWait) {
        return answer(() -> {
            Deque<Long> booked = calls.computeIfAbsent(limit, first -> new ArrayDeque<>());
            long now = scheduler.nanoTime();
            long delay = booked.size() < rate.calls()
                    ? 0
                    : Math.max(0, booked.getFirst() + rate.period().toNanos() - now);
            if (delay > longestWait.toNanos()) {
                return new Booking(Duration.ofNanos(delay), false);
            }
            booked.addLast(now + delay);
            if (booked.size() > rate.calls()) {
                booked.removeFirst();
            }
            return new Booking(Duration.ofNanos(delay), true);
        });
    }

    @Override
    public CompletableFuture<Void> suspend(SuspensionScope scope, SuspensionNotice notice) {
        return act(() -> suspensions.merge(
                scope,
                new Suspended(notice, scheduler.nanoTime() + notice.left().toNanos()),
                (old, next) -> old.untilNanos() >= next.untilNanos() ? old : next));
    }

    @Override
    public CompletableFuture<Boolean> isSuspended(SuspensionScope scope) {
        return answer(() -> running(scope).isPresent());
    }

    private Optional<SuspensionNotice> running(SuspensionScope scope) {
        return Optional.ofNullable(suspensions.get(scope))
                .filter(known -> known.untilNanos() > scheduler.nanoTime())
                .map(known -> new SuspensionNotice(
                        known.notice().cause(),
                        known.notice().reason(),
                        known.notice().failure(),
                        Duration.ofNanos(known.untilNanos() - scheduler.nanoTime())));
    }

    private CompletableFuture<Void> act(Runnable command) {
        return answer(() -> true).thenRun(command);
    }

    <T> CompletableFuture<T> answer(Supplier<T> command) {
        return switch (condition) {
            case HEALTHY -> completedFuture(command.get());
            case DISTANT ->
                completedFuture(command.get())
                        .thenCombine(scheduler.after(Duration.ofMillis(5)), (result, over) -> result);
            case SILENT -> completedFuture(command.get()).thenCompose(lost -> noAnswer());
            case DEAD -> CompletableFuture.failedFuture(new IllegalStateException("connection refused"));
            case FROZEN -> noAnswer();
        };
    }

    private <T> CompletableFuture<T> noAnswer() {
        return scheduler
                .after(Duration.ofSeconds(2))
                .thenCompose(over -> CompletableFuture.failedFuture(new IllegalStateException("no answer")));
    }
}
