package io.longpole.engine.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.time.Scheduler;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.Upstream;
import io.longpole.input.settings.ResourceSettings;
import io.smallrye.faulttolerance.api.CircuitBreakerState;
import io.smallrye.faulttolerance.api.TypedGuard;
import jakarta.enterprise.util.TypeLiteral;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.faulttolerance.exceptions.CircuitBreakerOpenException;
import org.jboss.logging.Logger;

/**
 * The innermost guard: it makes the attempt unless the resource is suspended, and learns from how that ends.
 *
 * <p>SmallRye's breaker counts the failures, and after a suspension lets one trial call through. It stays open for no time of
 * its own. The time is that of the {@link Suspensions}, since it varies with the cause and holds for all brokers.
 */
final class CircuitBreaker implements Guard {
    private static final Logger LOG = Logger.getLogger(CircuitBreaker.class);
    private static final int WINDOW = 10;

    private final ResourceSettings resource;
    private final Upstream upstream;
    private final Suspensions suspensions;
    private final Scheduler scheduler;
    private volatile TypedGuard<CompletionStage<Page>> failures;
    private volatile String lastFailure = "";

    CircuitBreaker(ResourceSettings resource, Upstream upstream, Suspensions suspensions, Scheduler scheduler) {
        this.resource = resource;
        this.upstream = upstream;
        this.suspensions = suspensions;
        this.scheduler = scheduler;
        this.failures = closedBreaker();
        suspensions.onLifted(() -> failures = closedBreaker());
    }

    private TypedGuard<CompletionStage<Page>> closedBreaker() {
        return TypedGuard.create(new TypeLiteral<CompletionStage<Page>>() {})
                .withDescription(resource.name())
                .withCircuitBreaker()
                .requestVolumeThreshold(WINDOW)
                .failureRatio(0.5)
                .delay(0, ChronoUnit.MILLIS)
                // Otherwise anyone could suspend a resource for everyone, with a few queries that it cannot parse.
                .when(CircuitBreaker::countsAgainstResource)
                .onStateChange(state -> {
                    if (state == CircuitBreakerState.OPEN) {
                        suspensions.keepsFailing(lastFailure);
                    }
                })
                .done()
                .build();
    }

    /** Refuses early, so that a suspended call takes no place in a queue and spends none of a rate. */
    Guard unlessOpen(Guard next) {
        return call ->
                suspensions.reasonFor(call.caller.identity()).map(Guard::refuse).orElseGet(() -> next.call(call));
    }

    @Override
    public CompletableFuture<CallResult> call(Invocation call) {
        return unlessOpen(this::attempt).call(call);
    }

    private CompletableFuture<CallResult> attempt(Invocation call) {
        long startNanos = scheduler.nanoTime();
        return failures.get(() -> upstream.call(call.query, call.beginAttempt().plusMillis(1))
                        .whenComplete((page, failure) -> {
                            if (failure != null && countsAgainstResource(failure)) {
                                lastFailure = String.valueOf(causeOf(failure).getMessage());
                            }
                        }))
                .<CallResult>thenApply(page -> {
                    suspensions.answered(call.caller.identity());
                    return new CallResult.Found(page, Duration.ofNanos(scheduler.nanoTime() - startNanos));
                })
                .exceptionallyCompose(failure -> resultOf(causeOf(failure), call))
                .toCompletableFuture();
    }

    private CompletableFuture<CallResult> resultOf(Throwable cause, Invocation call) {
        if (cause instanceof CircuitBreakerOpenException) {
            return Guard.refuse(Suspensions.KEEPS_FAILING);
        }
        if (!(cause instanceof CallException failure)) {
            LOG.errorf(
                    "Reading an answer of %s failed with %s",
                    resource.name(), cause.getClass().getName());
            return completedFuture(new CallResult.Failed(CallResult.Failure.ERROR, "the reply could not be read"));
        }
        suspensions.failed(call.caller.identity(), failure);
        var failed = new CallResult.Failed(
                switch (failure.kind()) {
                    case TIMEOUT -> CallResult.Failure.TIMEOUT;
                    case UNREACHED -> CallResult.Failure.UNREACHED;
                    default -> CallResult.Failure.ERROR;
                },
                String.valueOf(failure.getMessage()),
                isSafeToRetry(failure)
                        && suspensions.reasonFor(call.caller.identity()).isEmpty());
        // The client's next request may go to another broker, which should know of a suspension by then.
        return call.redis.await(suspensions.announced(), false).thenApply(told -> failed);
    }

    /** A search changes nothing, so only its fee speaks against repeating it. */
    private boolean isSafeToRetry(CallException failure) {
        return failure.kind() == CallException.Kind.UNREACHED
                || (failure.kind() == CallException.Kind.INTERRUPTED && resource.fee() == 0);
    }

    private static boolean countsAgainstResource(Throwable failure) {
        return causeOf(failure) instanceof CallException call && call.kind().countsAgainstResource();
    }

    private static Throwable causeOf(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }
}
