package io.longpole.broker.resource;

import io.longpole.broker.connector.CallException;
import io.longpole.broker.connector.Connector;
import io.longpole.broker.connector.Page;
import io.longpole.broker.connector.Question;
import io.longpole.broker.connector.Result;
import io.longpole.broker.resource.Answer.Failure;
import io.longpole.input.settings.ResourceSettings;
import io.smallrye.faulttolerance.api.CircuitBreakerState;
import io.smallrye.faulttolerance.api.TypedGuard;
import io.vertx.core.Vertx;
import jakarta.enterprise.util.TypeLiteral;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.faulttolerance.exceptions.CircuitBreakerOpenException;
import org.jboss.logging.Logger;

/** One search back end, behind a circuit breaker of its own. */
public final class Resource {
    private static final Logger LOG = Logger.getLogger(Resource.class);
    private static final int BREAKER_WINDOW = 10;
    private static final int BREAKER_PAUSE_SECONDS = 5;

    private final ResourceSettings settings;
    private final Connector connector;
    private final TypedGuard<CompletionStage<List<Result>>> breaker;

    public Resource(ResourceSettings settings, Vertx vertx) {
        this.settings = settings;
        this.connector = new Connector(settings, vertx);
        this.breaker = TypedGuard.create(new TypeLiteral<CompletionStage<List<Result>>>() {})
                .withDescription(settings.name())
                .withCircuitBreaker()
                .requestVolumeThreshold(BREAKER_WINDOW)
                .failureRatio(0.5)
                .delay(BREAKER_PAUSE_SECONDS, ChronoUnit.SECONDS)
                // Otherwise anyone could suspend a resource for everyone, with a few queries that it cannot parse.
                .when(failure ->
                        !(causeOf(failure) instanceof CallException call) || call.kind() != CallException.Kind.QUERY)
                .onStateChange(this::logBreaker)
                .done()
                .build();
    }

    public String name() {
        return settings.name();
    }

    public ResourceSettings settings() {
        return settings;
    }

    /** Ties an entry to the settings that shaped it: after a change to them, the old entries are misses. */
    public String fingerprint() {
        return connector.fingerprint();
    }

    /** Calls the resource. The future ends within the resource's timeout, and never exceptionally. */
    public CompletableFuture<Answer> ask(Question question) {
        long start = System.nanoTime();
        return breaker.get(() -> connector
                        .call(question, settings.timeout())
                        .map(Page::results)
                        .toCompletionStage())
                .<Answer>handle((results, failure) -> {
                    Duration took = Duration.ofNanos(System.nanoTime() - start);
                    return failure == null ? new Answer.Found(results, took) : failed(causeOf(failure), took);
                })
                .toCompletableFuture();
    }

    private Answer failed(Throwable cause, Duration took) {
        if (cause instanceof CircuitBreakerOpenException) {
            return new Answer.Failed(Failure.SUSPENDED, "suspended after repeated failures", took);
        }
        if (cause instanceof CallException call) {
            Failure kind = call.kind() == CallException.Kind.TIMEOUT ? Failure.TIMEOUT : Failure.ERROR;
            return new Answer.Failed(kind, String.valueOf(call.getMessage()), took);
        }
        LOG.errorf(
                "Reading an answer of %s failed with %s",
                name(), cause.getClass().getName());
        return new Answer.Failed(Failure.ERROR, "the reply could not be read", took);
    }

    private void logBreaker(CircuitBreakerState state) {
        if (state == CircuitBreakerState.OPEN) {
            LOG.warnf("%s keeps failing, and is suspended for %d s", name(), BREAKER_PAUSE_SECONDS);
        } else if (state == CircuitBreakerState.CLOSED) {
            LOG.infof("%s answers again", name());
        }
    }

    private static Throwable causeOf(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }
}
