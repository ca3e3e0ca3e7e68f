package io.longpole.broker.resource;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.connector.CallException;
import io.longpole.broker.connector.Connector;
import io.longpole.broker.connector.Fingerprint;
import io.longpole.broker.connector.Question;
import io.longpole.broker.fanout.AsyncSemaphore;
import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.broker.resource.Answer.Failure;
import io.longpole.input.settings.Rate;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.store.SharedLimits;
import io.longpole.store.SharedSuspensions;
import io.longpole.store.SharedSuspensions.Notice;
import io.longpole.store.SharedSuspensions.Scope;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.eclipse.microprofile.faulttolerance.exceptions.CircuitBreakerOpenException;
import org.jboss.logging.Logger;

/** One search back end, and all that protects it: suspensions, a concurrency limit, a rate limit and careful retries. */
public final class Resource {
    private static final Logger LOG = Logger.getLogger(Resource.class);
    private static final long FIRST_RETRY_MILLIS = 50;

    private final ResourceSettings settings;
    private final Connector connector;
    private final String fingerprint;
    private final String fingerprintWithoutSafeSearch;
    private final Means means;
    private final Attempts attempts;
    private final Suspensions suspensions;
    private final AsyncSemaphore slots;
    private final Optional<RateLimit> rate;
    private final Optional<RateLimit> refreshBudget;

    /** What all resources share. */
    record Means(
            SharedLimits shared,
            SharedSuspensions suspensions,
            Patience.Source patience,
            Timers timers,
            Clock clock,
            MeterRegistry metrics) {}

    Resource(ResourceSettings settings, Connector connector, Means means) {
        String name = settings.name();
        this.settings = settings;
        this.connector = connector;
        this.fingerprint = Fingerprint.of(settings);
        this.fingerprintWithoutSafeSearch = Fingerprint.withoutSafeSearch(settings);
        this.means = means;
        this.suspensions = new Suspensions(settings, means, this::closeBreaker);
        this.attempts = new Attempts(name, connector, suspensions::keepsFailing, means.metrics());
        this.slots = new AsyncSemaphore(settings.limits().concurrency(), means.timers());
        this.rate = settings.limits().rate().map(limit -> new RateLimit(name, limit, means.shared(), means.clock()));
        this.refreshBudget = settings.limits()
                .refreshBudget()
                .map(budget -> new RateLimit(name + ":refresh", budget, means.shared(), means.clock()));
        Gauge.builder(
                        "longpole.resource.suspended",
                        suspensions,
                        own -> own.reasonFor("").isPresent() ? 1 : 0)
                .description("1 while this broker knows the resource to be suspended")
                .tag("resource", name)
                .register(means.metrics());
    }

    public String name() {
        return settings.name();
    }

    public ResourceSettings settings() {
        return settings;
    }

    /** Ties an entry to the settings that shaped it: after a change to them, the old entries are misses. */
    public String fingerprintFor(Question question) {
        return question.safeSearch().isEmpty() ? fingerprintWithoutSafeSearch : fingerprint;
    }

    /** Why the resource would refuse the question, where that is known without a call. */
    public Optional<String> objectionTo(Question question) {
        return connector.objectionTo(question);
    }

    /** Names the calls of one forwarded identity, or with an empty one, everyone's. */
    public Scope scopeOf(String identity) {
        return suspensions.scopeOf(identity);
    }

    /** Takes over a suspension that another broker has begun. */
    public void suspend(Scope scope, Notice notice) {
        suspensions.adopt(scope.identity(), notice);
    }

    /** Redis had no suspension for this caller when it was asked, so one that it once had has been lifted. */
    public void noteNotSuspended(Scope caller, long askedNanos) {
        suspensions.noneShared(caller.identity(), askedNanos);
    }

    private void closeBreaker() {
        attempts.reset();
    }

    /** Whether this broker is the first to offer to refresh an entry, and so the only one to spend the budget on it. */
    public CompletableFuture<Boolean> volunteer(long entryVersion, Duration until, Patience patience) {
        String name = name() + ":refresh:" + Long.toHexString(entryVersion);
        return patience.read(
                means.shared().book(name, new Rate(1, until), Duration.ZERO).map(Optional::isPresent), false);
    }

    /** Spends one call of the budget for refreshing ahead, if there is one left. */
    public CompletableFuture<Boolean> mayRefresh(Patience patience) {
        return refreshBudget
                .filter(budget -> suspensions.reasonFor("").isEmpty())
                .map(budget -> budget.book(Duration.ZERO, patience).thenApply(Optional::isPresent))
                .orElse(completedFuture(false));
    }

    /** Calls the resource. It queues for at most its wait, then has its timeout. The future never fails. */
    public CompletableFuture<Answer> ask(Question question, Scope caller, Patience patience) {
        return new Call(question, caller.identity(), patience).start();
    }

    /** The queues, a first attempt, and its retries. The attempts share one timeout. */
    private final class Call {
        private final Question question;
        private final String identity;
        private final Patience patience;
        private long deadline;
        private int retries;

        Call(Question question, String identity, Patience patience) {
            this.question = question;
            this.identity = identity;
            this.patience = patience;
        }

        CompletableFuture<Answer> start() {
            long lastStart = System.nanoTime() + settings.waitLimit().toNanos();
            return unlessSuspended(() -> slots.acquire(1, settings.waitLimit())
                    .thenCompose(hasSlot -> hasSlot
                            ? whenDue(until(lastStart), this::firstAttempt)
                                    .whenComplete((answer, failure) -> slots.release(1))
                            : notCalled("too many calls at once")));
        }

        private CompletableFuture<Answer> firstAttempt() {
            deadline = System.nanoTime() + settings.timeout().toNanos();
            return attempt();
        }

        private CompletableFuture<Answer> attempt() {
            return attempts.make(question, until(deadline).plusMillis(1))
                    .<Answer>thenApply(found -> {
                        suspensions.answered(identity);
                        return found;
                    })
                    .exceptionallyCompose(failure -> recover(Attempts.causeOf(failure)));
        }

        private CompletableFuture<Answer> recover(Throwable cause) {
            if (cause instanceof CircuitBreakerOpenException) {
                return notCalled(Suspensions.KEEPS_FAILING);
            }
            if (!(cause instanceof CallException failure)) {
                LOG.errorf(
                        "Reading an answer of %s failed with %s",
                        name(), cause.getClass().getName());
                return completedFuture(new Answer.Failed(Failure.ERROR, "the reply could not be read"));
            }
            suspensions.failed(identity, failure);
            Failure kind = failure.kind() == CallException.Kind.TIMEOUT ? Failure.TIMEOUT : Failure.ERROR;
            Answer failed = new Answer.Failed(kind, String.valueOf(failure.getMessage()));
            long base = FIRST_RETRY_MILLIS << retries;
            Duration pause = Duration.ofMillis(ThreadLocalRandom.current().nextLong(base, 2 * base));
            if (!isSafeToRetry(failure)
                    || retries++ == settings.limits().retries()
                    || pause.compareTo(until(deadline)) >= 0) {
                // The client's next request may go to another broker.
                return patience.await(suspensions.announced(), false).thenApply(told -> failed);
            }
            return means.timers()
                    .after(pause)
                    .thenCompose(over -> whenDue(Duration.ZERO, this::attempt))
                    .thenApply(again ->
                            again instanceof Answer.Failed held && held.kind() == Failure.SUSPENDED ? failed : again);
        }

        /** A search changes nothing, so only its fee and the resource's own wishes speak against repeating it. */
        private boolean isSafeToRetry(CallException failure) {
            return suspensions.reasonFor(identity).isEmpty()
                    && (failure.kind() == CallException.Kind.UNREACHED
                            || (failure.kind() == CallException.Kind.INTERRUPTED && settings.fee() == 0));
        }

        /** Makes a call once the rate limit allows it, unless that would take too long. */
        private CompletableFuture<Answer> whenDue(Duration longest, Supplier<CompletableFuture<Answer>> call) {
            return unlessSuspended(() -> rate.isEmpty()
                    ? call.get()
                    : rate.get()
                            .book(longest, patience)
                            .thenCompose(delay -> delay.isPresent()
                                    ? means.timers().after(delay.get()).thenCompose(due -> unlessSuspended(call))
                                    : notCalled("rate limit reached")));
        }

        private CompletableFuture<Answer> unlessSuspended(Supplier<CompletableFuture<Answer>> call) {
            return suspensions.reasonFor(identity).map(Resource::notCalled).orElseGet(call);
        }
    }

    private static CompletableFuture<Answer> notCalled(String reason) {
        return completedFuture(new Answer.Failed(Failure.SUSPENDED, reason));
    }

    private static Duration until(long nanoTime) {
        return Duration.ofNanos(Math.max(0, nanoTime - System.nanoTime()));
    }
}
