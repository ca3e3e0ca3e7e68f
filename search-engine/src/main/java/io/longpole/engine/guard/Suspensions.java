package io.longpole.engine.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.store.SuspensionCause;
import io.longpole.engine.store.SuspensionNotice;
import io.longpole.engine.store.SuspensionScope;
import io.longpole.engine.time.Scheduler;
import io.longpole.engine.upstream.CallException;
import io.longpole.input.settings.ResourceSettings;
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
public final class Suspensions {
    static final String KEEPS_FAILING = "suspended after repeated failures";

    private static final Logger LOG = Logger.getLogger(Suspensions.class);
    private static final int MAX_IDENTITIES = 10_000;
    private static final Duration WATCH_INTERVAL = Duration.ofSeconds(1);

    private final SuspensionScope scope;
    private final StoreAccess access;
    private final Scheduler scheduler;
    private final Suspension forEveryone;
    private final Cache<String, Suspension> byIdentity = Caffeine.newBuilder()
            .maximumSize(MAX_IDENTITIES)
            .executor(Runnable::run)
            .build();
    private final AtomicBoolean isWatching = new AtomicBoolean();
    private volatile Runnable onLifted = () -> {};
    private volatile CompletableFuture<Boolean> announced = completedFuture(true);

    Suspensions(ResourceSettings settings, StoreAccess access) {
        this.scope = new SuspensionScope(settings.name(), Fingerprint.ofCalls(settings), "");
        this.access = access;
        this.scheduler = access.scheduler();
        this.forEveryone = new Suspension(scheduler::currentTimeMillis, settings.fee() == 0);
    }

    public SuspensionScope scopeOf(String identity) {
        return new SuspensionScope(scope.resource(), scope.settings(), identity);
    }

    void onLifted(Runnable listener) {
        onLifted = listener;
    }

    public boolean holdsForEveryone() {
        return forEveryone.reason().isPresent();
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
            case RATE_LIMITED -> begin(identity, SuspensionCause.RATE_LIMITED, reason, what, failure.retryAfter());
            case OUT_OF_CREDIT -> begin(identity, SuspensionCause.OUT_OF_CREDIT, reason, what, failure.retryAfter());
            default -> {
                if (failure.retryAfter().isPresent()) {
                    begin(identity, SuspensionCause.FAILING, reason, what, failure.retryAfter());
                }
            }
        }
    }

    void keepsFailing(String lastFailure) {
        begin("", SuspensionCause.FAILING, KEEPS_FAILING, lastFailure, Optional.empty());
    }

    /** Takes over a suspension that Redis has. */
    public void adopt(String identity, SuspensionNotice notice) {
        of(identity).adopt(notice, scheduler.nanoTime());
        watch();
    }

    /** Redis had no suspension for everyone, nor for this identity, when it was asked. */
    public void noneShared(String identity, long askedNanos) {
        if (forEveryone.liftIfSharedBefore(askedNanos)) {
            LOG.infof("%s is no longer suspended", scope.resource());
            onLifted.run();
        }
        existing(identity).ifPresent(own -> own.liftIfSharedBefore(askedNanos));
        // One that began while Redis was out of reach could be neither seen nor lifted.
        forEveryone.unshared().ifPresent(notice -> announce("", notice));
        existing(identity).flatMap(Suspension::unshared).ifPresent(notice -> announce(identity, notice));
    }

    private void begin(
            String identity, SuspensionCause cause, String reason, String failure, Optional<Duration> asked) {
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

    private void announce(String identity, SuspensionNotice notice) {
        Suspension suspension = of(identity);
        announced = access.newBudget()
                .tell(access.store()
                        .suspend(scopeOf(identity), notice)
                        .thenRun(() -> suspension.shared(scheduler.nanoTime())));
    }

    /** A miss asks Redis anyway. Without this, a broker that has only hits would go on reporting a lifted suspension. */
    private void watch() {
        if (forEveryone.reason().isPresent() && isWatching.compareAndSet(false, true)) {
            scheduler.schedule(WATCH_INTERVAL, () -> {
                long askedNanos = scheduler.nanoTime();
                var unused = access.newBudget()
                        .read(access.store().isSuspended(scope), true)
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
                : byIdentity.get(identity, first -> new Suspension(scheduler::currentTimeMillis, false));
    }

    private Optional<Suspension> existing(String identity) {
        return identity.isEmpty() ? Optional.empty() : Optional.ofNullable(byIdentity.getIfPresent(identity));
    }
}
