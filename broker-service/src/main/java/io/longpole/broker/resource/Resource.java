package io.longpole.broker.resource;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.connector.CallException;
import io.longpole.broker.connector.Connector;
import io.longpole.broker.connector.Question;
import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.broker.resource.Answer.Failure;
import io.longpole.input.settings.Rate;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.store.SharedLimits;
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
    private static final String KEEPS_FAILING = "suspended after repeated failures";
    private static final long FIRST_RETRY_MILLIS = 50;

    private final ResourceSettings settings;
    private final String fingerprint;
    private final Means means;
    private final Attempts attempts;
    private final Suspension suspension;
    private final Slots slots;
    private final Optional<RateLimit> rate;
    private final Optional<RateLimit> refreshBudget;

    /** Ends once the other brokers know of the last suspension. */
    private volatile CompletableFuture<Boolean> announced = completedFuture(true);

    /** What all resources share. */
    record Means(SharedLimits shared, Patience.Source patience, Timers timers, Clock clock, MeterRegistry metrics) {}

    Resource(ResourceSettings settings, Connector connector, Means means) {
        String name = settings.name();
        this.settings = settings;
        this.fingerprint = connector.fingerprint();
        this.means = means;
        this.suspension = new Suspension(means.clock());
        this.attempts = new Attempts(name, connector, this::suspendForFailing, means.metrics());
        this.slots = new Slots(settings.limits().concurrency(), means.timers());
        this.rate = settings.limits().rate().map(limit -> new RateLimit(name, limit, means.shared(), means.clock()));
        this.refreshBudget = settings.limits()
                .refreshBudget()
                .map(budget -> new RateLimit(name + ":refresh", budget, means.shared(), means.clock()));
        Gauge.builder(
                        "longpole.resource.suspended",
                        suspension,
                        own -> own.reason().isPresent() ? 1 : 0)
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
    public String fingerprint() {
        return fingerprint;
    }

    /** Takes over a suspension that another broker has begun. */
    public void suspend(Duration left, String reason) {
        suspension.adopt(left, reason);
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
                .filter(budget -> suspension.reason().isEmpty())
                .map(budget -> budget.book(Duration.ZERO, patience).thenApply(Optional::isPresent))
                .orElse(completedFuture(false));
    }

    /** Calls the resource. It queues for at most its wait, then has its timeout. The future never fails. */
    public CompletableFuture<Answer> ask(Question question, Patience patience) {
        long lastStart = System.nanoTime() + settings.waitLimit().toNanos();
        return unlessSuspended(() -> slots.take(settings.waitLimit())
                .thenCompose(hasSlot -> hasSlot
                        ? whenDue(until(lastStart), patience, () -> new Call(question, patience).attempt())
                                .whenComplete((answer, failure) -> slots.giveBack())
                        : notCalled("too many calls at once")));
    }

    /** A first attempt and its retries, which share one timeout. */
    private final class Call {
        private final Question question;
        private final Patience patience;
        private final long deadline = System.nanoTime() + settings.timeout().toNanos();
        private int retries;

        Call(Question question, Patience patience) {
            this.question = question;
            this.patience = patience;
        }

        CompletableFuture<Answer> attempt() {
            return attempts.make(question, until(deadline).plusMillis(1))
                    .<Answer>thenApply(found -> {
                        suspension.answered();
                        return found;
                    })
                    .exceptionallyCompose(failure -> recover(Attempts.causeOf(failure)));
        }

        private CompletableFuture<Answer> recover(Throwable cause) {
            if (cause instanceof CircuitBreakerOpenException) {
                return notCalled(KEEPS_FAILING);
            }
            if (!(cause instanceof CallException failure)) {
                LOG.errorf(
                        "Reading an answer of %s failed with %s",
                        name(), cause.getClass().getName());
                return completedFuture(new Answer.Failed(Failure.ERROR, "the reply could not be read"));
            }
            heed(failure);
            Failure kind = failure.kind() == CallException.Kind.TIMEOUT ? Failure.TIMEOUT : Failure.ERROR;
            Answer failed = new Answer.Failed(kind, String.valueOf(failure.getMessage()));
            long base = FIRST_RETRY_MILLIS << retries;
            Duration pause = Duration.ofMillis(ThreadLocalRandom.current().nextLong(base, 2 * base));
            if (!isSafeToRetry(failure)
                    || retries++ == settings.limits().retries()
                    || pause.compareTo(until(deadline)) >= 0) {
                // The client's next request may go to another broker.
                return patience.isSpent() ? completedFuture(failed) : announced.thenApply(told -> failed);
            }
            return means.timers()
                    .after(pause)
                    .thenCompose(over -> whenDue(Duration.ZERO, patience, this::attempt))
                    .thenApply(again ->
                            again instanceof Answer.Failed held && held.kind() == Failure.SUSPENDED ? failed : again);
        }
    }

    /** A search changes nothing, so only its fee and the resource's own wishes speak against repeating it. */
    private boolean isSafeToRetry(CallException failure) {
        return suspension.reason().isEmpty()
                && (failure.kind() == CallException.Kind.UNREACHED
                        || (failure.kind() == CallException.Kind.INTERRUPTED && settings.fee() == 0));
    }

    private void heed(CallException failure) {
        String reason = "suspended after " + failure.getMessage();
        if (failure.retryAfter().isPresent()) {
            suspension.beginAsAsked(failure.retryAfter().get(), reason).ifPresent(this::announce);
        } else if (failure.kind() == CallException.Kind.LIMITED) {
            suspension.beginGrowing(reason).ifPresent(this::announce);
        }
    }

    private void suspendForFailing() {
        suspension.beginGrowing(KEEPS_FAILING).ifPresent(this::announce);
    }

    private void announce(Suspension.Pause pause) {
        LOG.warnf("%s is %s, for %d s", name(), pause.reason(), pause.length().toSeconds());
        announced = means.patience().fresh().tell(means.shared().suspend(name(), pause.length(), pause.reason()));
    }

    /** Makes a call once the rate limit allows it, unless that would take too long. */
    private CompletableFuture<Answer> whenDue(
            Duration longest, Patience patience, Supplier<CompletableFuture<Answer>> call) {
        return unlessSuspended(() -> rate.isEmpty()
                ? call.get()
                : rate.get()
                        .book(longest, patience)
                        .thenCompose(delay -> delay.isPresent()
                                ? means.timers().after(delay.get()).thenCompose(due -> unlessSuspended(call))
                                : notCalled("rate limit reached")));
    }

    private CompletableFuture<Answer> unlessSuspended(Supplier<CompletableFuture<Answer>> call) {
        return suspension.reason().map(Resource::notCalled).orElseGet(call);
    }

    private static CompletableFuture<Answer> notCalled(String reason) {
        return completedFuture(new Answer.Failed(Failure.SUSPENDED, reason));
    }

    private static Duration until(long nanoTime) {
        return Duration.ofNanos(Math.max(0, nanoTime - System.nanoTime()));
    }
}
