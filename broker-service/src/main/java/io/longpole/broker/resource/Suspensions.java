package io.longpole.broker.resource;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.longpole.broker.connector.CallException;
import io.longpole.broker.connector.Fingerprint;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.store.SharedSuspensions.Cause;
import io.longpole.store.SharedSuspensions.Notice;
import io.longpole.store.SharedSuspensions.Scope;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/**
 * One resource's suspensions in this broker: the one for everyone, and one for each forwarded identity that has met a limit.
 *
 * <p>Redis is the truth. This copy holds while Redis cannot be asked, and gives way once Redis is seen to have dropped a
 * suspension that it had, as it does when an operator lifts one. An identity is empty where no headers are forwarded.
 */
final class Suspensions {
    static final String KEEPS_FAILING = "suspended after repeated failures";

    private static final Logger LOG = Logger.getLogger(Suspensions.class);
    private static final int MAX_IDENTITIES = 10_000;
    private static final Duration WATCH_INTERVAL = Duration.ofSeconds(1);

    private final Scope scope;
    private final Resource.Means means;
    private final Runnable onLifted;
    private final Suspension forEveryone;
    private final Cache<String, Suspension> byIdentity = Caffeine.newBuilder()
            .maximumSize(MAX_IDENTITIES)
            .executor(Runnable::run)
            .build();
    private final AtomicBoolean isWatching = new AtomicBoolean();
    private volatile CompletableFuture<Boolean> announced = completedFuture(true);

    Suspensions(ResourceSettings settings, Resource.Means means, Runnable onLifted) {
        this.scope = new Scope(settings.name(), Fingerprint.ofCalls(settings), "");
        this.means = means;
        this.onLifted = onLifted;
        this.forEveryone = new Suspension(means.clock(), settings.fee() == 0);
    }

    Scope scopeOf(String identity) {
        return new Scope(scope.resource(), scope.settings(), identity);
    }

    /** Empty if the resource may be called in this identity's name. */
    Optional<String> reasonFor(String identity) {
        return forEveryone.reason().or(() -> existing(identity).flatMap(Suspension::reason));
    }

    /** Ends once the other brokers know of the last suspension. */
    CompletableFuture<Boolean> announced() {
        return announced;
    }

    void answered(String identity) {
        forEveryone.answered();
        existing(identity).ifPresent(Suspension::answered);
    }

    /** Begins the suspension that a single failure calls for, if any. It holds for the caller alone: some limits answer 503. */
    void failed(String identity, CallException failure) {
        String what = String.valueOf(failure.getMessage());
        String reason = "suspended after " + what;
        switch (failure.kind()) {
            case RATE_LIMITED -> begin(identity, Cause.RATE_LIMITED, reason, what, failure.retryAfter());
            case OUT_OF_CREDIT -> begin(identity, Cause.OUT_OF_CREDIT, reason, what, failure.retryAfter());
            default -> {
                if (failure.retryAfter().isPresent()) {
                    begin(identity, Cause.FAILING, reason, what, failure.retryAfter());
                }
            }
        }
    }

    void keepsFailing(String lastFailure) {
        begin("", Cause.FAILING, KEEPS_FAILING, lastFailure, Optional.empty());
    }

    /** Takes over a suspension that Redis has. */
    void adopt(String identity, Notice notice) {
        of(identity).adopt(notice, System.nanoTime());
        watch();
    }

    /** Redis had no suspension for everyone, nor for this identity, when it was asked. */
    void noneShared(String identity, long askedNanos) {
        if (forEveryone.liftIfSharedBefore(askedNanos)) {
            LOG.infof("%s is no longer suspended", scope.resource());
            onLifted.run();
        }
        existing(identity).ifPresent(own -> own.liftIfSharedBefore(askedNanos));
        // One that began while Redis was out of reach could be neither seen nor lifted.
        forEveryone.unshared().ifPresent(notice -> announce("", notice));
        existing(identity).flatMap(Suspension::unshared).ifPresent(notice -> announce(identity, notice));
    }

    private void begin(String identity, Cause cause, String reason, String failure, Optional<Duration> asked) {
        of(identity).begin(cause, reason, failure, asked).ifPresent(notice -> {
            if (identity.isEmpty()) {
                LOG.warnf(
                        "%s is suspended for %d s (%s): %s",
                        scope.resource(), notice.left().toSeconds(), cause.label(), failure);
            }
            announce(identity, notice);
            watch();
        });
    }

    private void announce(String identity, Notice notice) {
        Suspension suspension = of(identity);
        announced = means.patience()
                .fresh()
                .tell(means.suspensions()
                        .suspend(scopeOf(identity), notice)
                        .invoke(() -> suspension.shared(System.nanoTime())));
    }

    /** A miss asks Redis anyway. Without this, a broker that has only hits would go on reporting a lifted suspension. */
    private void watch() {
        if (forEveryone.reason().isPresent() && isWatching.compareAndSet(false, true)) {
            means.timers().schedule(WATCH_INTERVAL, () -> {
                long askedNanos = System.nanoTime();
                var unused = means.patience()
                        .fresh()
                        .read(means.suspensions().isSuspended(scope), true)
                        .thenAccept(isSuspended -> {
                            if (!isSuspended) {
                                noneShared("", askedNanos);
                            }
                            isWatching.set(false);
                            watch();
                        });
            });
        }
    }

    private Suspension of(String identity) {
        return identity.isEmpty()
                ? forEveryone
                : byIdentity.get(identity, first -> new Suspension(means.clock(), false));
    }

    private Optional<Suspension> existing(String identity) {
        return identity.isEmpty() ? Optional.empty() : Optional.ofNullable(byIdentity.getIfPresent(identity));
    }
}
