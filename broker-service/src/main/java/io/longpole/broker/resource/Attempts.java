package io.longpole.broker.resource;

import io.longpole.broker.connector.CallException;
import io.longpole.broker.connector.Connector;
import io.longpole.broker.connector.Page;
import io.longpole.broker.connector.Question;
import io.longpole.broker.fanout.Latencies;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.smallrye.faulttolerance.api.CircuitBreakerMaintenance;
import io.smallrye.faulttolerance.api.CircuitBreakerState;
import io.smallrye.faulttolerance.api.TypedGuard;
import jakarta.enterprise.util.TypeLiteral;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Single attempts at one resource: the connector behind its circuit breaker, timed. */
final class Attempts {
    private static final int BREAKER_WINDOW = 10;

    private final String resource;
    private final Connector connector;
    private final TypedGuard<CompletionStage<Page>> breaker;
    private final Timer answers;
    private final Timer errors;
    private final Timer timeouts;
    private volatile String lastFailure = "";

    /** The breaker only notices that the resource keeps failing. What follows from that is up to the listener, which is told the last failure. */
    Attempts(String resource, Connector connector, Consumer<String> onRepeatedFailures, MeterRegistry metrics) {
        this.resource = resource;
        this.connector = connector;
        this.breaker = TypedGuard.create(new TypeLiteral<CompletionStage<Page>>() {})
                .withDescription(resource)
                .withCircuitBreaker()
                .name(resource)
                .requestVolumeThreshold(BREAKER_WINDOW)
                .failureRatio(0.5)
                .delay(Suspension.FIRST_PAUSE.toMillis(), ChronoUnit.MILLIS)
                // Otherwise anyone could suspend a resource for everyone, with a few queries that it cannot parse.
                .when(Attempts::countsAgainstResource)
                .onStateChange(state -> {
                    if (state == CircuitBreakerState.OPEN) {
                        onRepeatedFailures.accept(lastFailure);
                    }
                })
                .done()
                .build();
        this.answers = timer(resource, "ok", metrics);
        this.errors = timer(resource, "error", metrics);
        this.timeouts = timer(resource, "timeout", metrics);
    }

    CompletableFuture<Answer.Found> make(Question question, Duration timeout) {
        long start = System.nanoTime();
        return breaker.get(() -> connector
                        .call(question, timeout)
                        .toCompletionStage()
                        .whenComplete((page, failure) -> {
                            if (failure != null && countsAgainstResource(failure)) {
                                lastFailure = String.valueOf(causeOf(failure).getMessage());
                            }
                            Timer timer = failure == null
                                    ? answers
                                    : isOf(CallException.Kind.TIMEOUT, failure) ? timeouts : errors;
                            timer.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
                        }))
                .thenApply(page -> new Answer.Found(page, Duration.ofNanos(System.nanoTime() - start)))
                .toCompletableFuture();
    }

    /** Closes the breaker, and forgets the failures so far. */
    void reset() {
        CircuitBreakerMaintenance.get().reset(resource);
    }

    private static boolean countsAgainstResource(Throwable failure) {
        return causeOf(failure) instanceof CallException call && call.kind().countsAgainstResource();
    }

    static Throwable causeOf(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }

    private static boolean isOf(CallException.Kind kind, Throwable failure) {
        return causeOf(failure) instanceof CallException call && call.kind() == kind;
    }

    private static Timer timer(String resource, String outcome, MeterRegistry metrics) {
        return Latencies.timer("longpole.resource.calls")
                .description("Calls to resources, each attempt by itself")
                .tags("resource", resource, "outcome", outcome)
                .register(metrics);
    }
}
