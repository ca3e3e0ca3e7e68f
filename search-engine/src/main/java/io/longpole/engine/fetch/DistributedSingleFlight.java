package io.longpole.engine.fetch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.entry.CachedEntry;
import io.longpole.engine.guard.CallResult;
import io.longpole.engine.guard.Caller;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.LockRequest;
import io.longpole.engine.store.LockResult;
import io.longpole.engine.store.LockResults;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.time.Scheduler;
import io.longpole.engine.time.Workers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;

/**
 * Settles with the other brokers who makes each of the calls that one request leads, and then either calls or waits. Without
 * Redis it calls: a second call is better than no answer.
 */
final class DistributedSingleFlight {
    private static final Logger LOG = Logger.getLogger(DistributedSingleFlight.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(5);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(50);

    private final RequestContext context;
    private final RedisTimeoutBudget redis;
    private final StoreAccess access;
    private final Scheduler scheduler;
    private final Workers workers;
    private final long startNanos;

    /** A permit, and what Redis is asked for it. */
    record Claim(FillPermit permit, LockRequest request, long usualMicros) {
        Claim(FillPermit permit, LockRequest request) {
            this(permit, request, permit.resource().latencies().longestUsualMicros());
        }
    }

    DistributedSingleFlight(RequestContext context, RedisTimeoutBudget redis, StoreAccess access, Workers workers) {
        this.context = context;
        this.redis = redis;
        this.access = access;
        this.scheduler = access.scheduler();
        this.workers = workers;
        this.startNanos = scheduler.nanoTime();
    }

    /** Completes every claim's permit. The claims are for entries of one key. */
    void run(List<Claim> claims) {
        // Calls leave one after another, and the search will wait for the slowest, so that one goes first.
        ask(
                claims.stream()
                        .sorted(Comparator.comparingLong(Claim::usualMicros).reversed())
                        .toList(),
                FIRST_PAUSE);
    }

    private void ask(List<Claim> claims, Duration pause) {
        long askedNanos = scheduler.nanoTime();
        var alone = new LockResults(
                CallStart.withoutRedis(askedNanos), Collections.nCopies(claims.size(), new LockResult.Granted()));
        CompletableFuture<LockResults> answered = completedFuture(alone);
        if (!redis.isSpent()) {
            CompletableFuture<LockResults> sent = access.store()
                    .claim(
                            claims.get(0).permit().key().id(),
                            claims.stream().map(Claim::request).toList());
            answered = pause.equals(FIRST_PAUSE) ? redis.read(sent, alone) : redis.poll(sent, alone);
        }
        var unused = answered.thenAccept(locks -> {
            var waiting = new ArrayList<Claim>();
            for (int i = 0; i < claims.size(); i++) {
                follow(locks.results().get(i), claims.get(i), locks.start(), askedNanos)
                        .ifPresent(waiting::add);
            }
            if (!waiting.isEmpty()) {
                Duration next = Collections.min(List.of(pause.plus(FIRST_PAUSE), LONGEST_PAUSE));
                scheduler.schedule(pause, () -> ask(waiting, next));
            }
        });
    }

    /** Returns the claim if it has to wait. */
    private Optional<Claim> follow(LockResult result, Claim claim, CallStart start, long askedNanos) {
        FillPermit permit = claim.permit();
        Resource resource = permit.resource();
        String identity = claim.request().caller().identity();
        if (result instanceof LockResult.Busy busy) {
            Duration longest =
                    resource.settings().timeout().plus(resource.settings().waitLimit());
            if (scheduler.nanoTime() - startNanos < longest.toNanos()) {
                return Optional.of(new Claim(permit, claim.request().awaiting(busy.holder())));
            }
            permit.complete(failed(resource, new CallResult.Failed(CallResult.Failure.TIMEOUT, "timeout")));
        } else if (result instanceof LockResult.Answered answered) {
            CachedEntry.of(answered.entry(), resource, context.request().upstreamQuery(), access.codec())
                    .ifPresentOrElse(
                            entry -> permit.complete(new FetchResult.Borrowed(entry, scheduler.nanoTime())),
                            () -> call(claim, start));
        } else if (result instanceof LockResult.Failed failed) {
            CallResult.Failed failure = CallResult.Failed.decode(failed.failure());
            if (failure.kind() == CallResult.Failure.CLIENT_BUDGET) {
                // No call was made, and this broker's client may be able to pay for one.
                return Optional.of(new Claim(permit, claim.request().awaiting("")));
            }
            permit.complete(new FetchResult.Failed(resource, failure, scheduler.nanoTime(), true));
        } else if (result instanceof LockResult.Suspended suspended) {
            resource.suspensions().adopt(suspended.isForEveryone() ? "" : identity, suspended.notice());
            permit.complete(failed(
                    resource,
                    new CallResult.Failed(
                            CallResult.Failure.SUSPENDED, suspended.notice().reason())));
        } else {
            if (start.isFromRedis()) {
                resource.suspensions().noneShared(identity, askedNanos);
            }
            call(claim, start);
        }
        return Optional.empty();
    }

    private void call(Claim claim, CallStart start) {
        FillPermit permit = claim.permit();
        Resource resource = permit.resource();
        CompletableFuture<FetchResult> call = resource.call(
                        context.queryFor(resource),
                        new Caller(claim.request().caller().identity(), permit.client()),
                        redis)
                .thenCompose(result -> result instanceof CallResult.Found found
                        ? pack(permit, found, start)
                        : completedFuture(failed(resource, (CallResult.Failed) result)))
                .exceptionally(bug -> {
                    // Left open, the permit would hold its lock and its followers for ever.
                    LOG.errorf(
                            "Calling %s failed with %s",
                            resource.name(),
                            bug.getCause() == null ? bug : bug.getCause().getClass());
                    return failed(
                            resource, new CallResult.Failed(CallResult.Failure.ERROR, "the call could not be made"));
                });
        if (claim.request().isShared()) {
            permit.holdLockDuring(call);
        }
        var unused = call.thenAccept(permit::complete);
    }

    /** One request may have many answers, and they can all come in one turn of the event loop. */
    private CompletableFuture<FetchResult> pack(FillPermit permit, CallResult.Found found, CallStart start) {
        long textLength =
                (long) found.page().textLength() * context.request().resources().size();
        return workers.run(
                textLength > Workers.MAX_INLINE_BYTES, () -> FetchResult.Own.of(permit, found, start, access));
    }

    private FetchResult failed(Resource resource, CallResult.Failed failure) {
        return new FetchResult.Failed(resource, failure, scheduler.nanoTime(), false);
    }
}
