package io.longpole.broker.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.codec.ResultCodec;
import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.broker.fanout.Workers;
import io.longpole.broker.resource.Answer;
import io.longpole.broker.resource.Resource;
import io.longpole.store.CallStart;
import io.longpole.store.FetchLocks;
import io.longpole.store.FetchLocks.Verdict;
import io.longpole.store.SharedSuspensions.Scope;
import io.smallrye.mutiny.Uni;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;

/**
 * The calls that one request leads in this broker. It settles with the other brokers who makes each of them, and then
 * either calls or waits. Without Redis it calls: a second call is better than no answer.
 *
 * <p>Each round follows the last one, and hands a task on to exactly one of its ends, so no state is shared by threads.
 */
final class Errand {
    private static final Logger LOG = Logger.getLogger(Errand.class);
    private static final Duration RENEWAL = FetchLocks.LIFETIME.dividedBy(4);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(5);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(50);

    /** What all errands share. */
    record Means(
            FetchLocks locks,
            Patience.Source patience,
            Timers timers,
            Clock clock,
            ResultCodec codec,
            Workers workers) {}

    /** One call, and the future that the errand completes with its end. */
    record Task(Resource resource, FetchLocks.Want want, CompletableFuture<Fetch> result) {
        Task awaiting(String holder) {
            return new Task(
                    resource,
                    new FetchLocks.Want(want.lock(), true, want.seenVersion(), holder, want.caller()),
                    result);
        }
    }

    private final Inquiry inquiry;
    private final Patience patience;
    private final Means means;

    Errand(Inquiry inquiry, Patience patience, Means means) {
        this.inquiry = inquiry;
        this.patience = patience;
        this.means = means;
    }

    void run(List<Task> tasks) {
        claim(tasks, FIRST_PAUSE);
    }

    private void claim(List<Task> tasks, Duration pause) {
        long askedNanos = System.nanoTime();
        var alone = new FetchLocks.Ruling(CallStart.now(), Collections.nCopies(tasks.size(), new Verdict.Go()));
        Uni<FetchLocks.Ruling> claim = means.locks()
                .claim(inquiry.key().id(), tasks.stream().map(Task::want).toList());
        boolean isRepeated = !pause.equals(FIRST_PAUSE);
        CompletableFuture<FetchLocks.Ruling> ruled = patience.isSpent()
                ? completedFuture(alone)
                : isRepeated ? patience.poll(claim, alone) : patience.read(claim, alone);
        var unused = ruled.thenAccept(ruling -> {
            var waiting = new ArrayList<Task>();
            for (int i = 0; i < tasks.size(); i++) {
                if (ruling.start().redisMicros() != 0 && ruling.verdicts().get(i) instanceof Verdict.Go) {
                    tasks.get(i).resource().noteNotSuspended(tasks.get(i).want().caller(), askedNanos);
                }
                follow(ruling.verdicts().get(i), tasks.get(i), ruling.start()).ifPresent(waiting::add);
            }
            if (!waiting.isEmpty()) {
                Duration next = Collections.min(List.of(pause.plus(FIRST_PAUSE), LONGEST_PAUSE));
                means.timers().schedule(pause, () -> claim(waiting, next));
            }
        });
    }

    /** Returns the task if it has to wait. */
    private Optional<Task> follow(Verdict verdict, Task task, CallStart start) {
        Resource resource = task.resource();
        if (verdict instanceof Verdict.Busy busy) {
            Duration longest =
                    resource.settings().timeout().plus(resource.settings().waitLimit());
            if (inquiry.waitedAt(System.nanoTime()).compareTo(longest) < 0) {
                return Optional.of(task.awaiting(busy.holder()));
            }
            fail(task, new Answer.Failed(Answer.Failure.TIMEOUT, "timeout"));
        } else if (verdict instanceof Verdict.Answered answered) {
            Cached.of(answered.entry(), resource, inquiry.search().question(), means.codec())
                    .ifPresentOrElse(
                            entry -> task.result().complete(new Fetch.Borrowed(entry, System.nanoTime())),
                            () -> call(task, start));
        } else if (verdict instanceof Verdict.Failed failed) {
            fail(task, Answer.Failed.decode(failed.failure()));
        } else if (verdict instanceof Verdict.Suspended suspended) {
            Scope caller = task.want().caller();
            resource.suspend(suspended.isForEveryone() ? caller.everyone() : caller, suspended.notice());
            fail(
                    task,
                    new Answer.Failed(
                            Answer.Failure.SUSPENDED, suspended.notice().reason()));
        } else {
            call(task, start);
        }
        return Optional.empty();
    }

    private void call(Task task, CallStart start) {
        CompletableFuture<Fetch> fetched = task.resource()
                .ask(inquiry.search().question(), task.want().caller(), patience)
                .thenCompose(answer -> answer instanceof Answer.Found found
                        ? pack(task, found, start)
                        : completedFuture(
                                new Fetch.Failed(task.resource().name(), (Answer.Failed) answer, System.nanoTime())))
                .exceptionally(bug -> {
                    // Left open, the call would hold its lock and its seats for ever.
                    LOG.errorf(
                            "Calling %s failed with %s",
                            task.resource().name(),
                            bug.getCause() == null ? bug : bug.getCause().getClass());
                    return new Fetch.Failed(
                            task.resource().name(),
                            new Answer.Failed(Answer.Failure.ERROR, "the call could not be made"),
                            System.nanoTime());
                });
        if (task.want().isShared()) {
            renewUntil(fetched, task.want().lock());
            fetched = fetched.thenCompose(
                    fetch -> unlockUnlessStored(task.want().lock(), fetch).thenApply(told -> fetch));
        }
        var unused = fetched.thenAccept(task.result()::complete);
    }

    /** One request may have many answers, and they can all come in one turn of the event loop. */
    private CompletableFuture<Fetch> pack(Task task, Answer.Found found, CallStart start) {
        long textLength =
                (long) found.page().textLength() * inquiry.search().resources().size();
        return means.workers()
                .run(
                        textLength > Workers.MAX_INLINE_BYTES,
                        () -> Fetch.Own.of(
                                inquiry.key(),
                                task.want().lock(),
                                task.resource().settings(),
                                found,
                                start,
                                means.clock().millis(),
                                means.codec()));
    }

    private void renewUntil(CompletableFuture<Fetch> fetched, FetchLocks.Lock lock) {
        Runnable cancel = means.timers().schedule(RENEWAL, () -> {
            var unused = means.patience().fresh().tell(means.locks().renew(lock));
            renewUntil(fetched, lock);
        });
        var unused = fetched.thenRun(cancel);
    }

    /** The reply waits for this, or the client's next request would find the lock and take the same failure. */
    private CompletableFuture<Boolean> unlockUnlessStored(FetchLocks.Lock lock, Fetch fetch) {
        if (fetch instanceof Fetch.Failed failed) {
            return patience.tell(means.locks().fail(lock, failed.failure().encode()));
        }
        return fetch instanceof Fetch.Own own && own.toStore().isEmpty()
                ? patience.tell(means.locks().give(lock, own.entry()))
                : completedFuture(false);
    }

    private static void fail(Task task, Answer.Failed failure) {
        task.result().complete(new Fetch.Failed(task.resource().name(), failure, System.nanoTime()));
    }
}
