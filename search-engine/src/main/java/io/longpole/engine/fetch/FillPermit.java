package io.longpole.engine.fetch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.store.FillLock;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.StoreAccess;
import io.longpole.input.settings.ClientSettings;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * The right to fill one entry, and the duty to let go of it. This is a call's life:
 *
 * <ol>
 *   <li>The first request in this broker to miss the entry gets the permit from the {@link SingleFlight}, and is the
 *       <em>leader</em>. Later ones wait for the permit's {@link #result}.
 *   <li>{@link DistributedSingleFlight} asks Redis for the fill lock. If another broker holds it, that broker's outcome
 *       completes the permit, and no call is made here.
 *   <li>Otherwise the resource is called. The permit renews the lock meanwhile, so it lapses only if this broker dies.
 *   <li>If there is nothing to store, as after a failure, the permit is released before anyone hears the result. Otherwise
 *       the client's next request would find the old call, and take the same failure.
 *   <li>An answer is handed out at once, but the permit is released only after its write: with the leader's other answers, or
 *       alone if it came late. So at every moment the answer is here or in Redis, and no second call is made for it.
 * </ol>
 *
 * <p>The write itself gives up the lock, in the same step. {@link #unlock} is the one other place that does. The methods run
 * one after another, though not on one thread.
 */
final class FillPermit {
    private static final Duration RENEWAL = FillLock.LIFETIME.dividedBy(4);

    private final Resource resource;
    private final Optional<ClientSettings> client;
    private final QueryKey key;
    private final FillLock lock;
    private final long startNanos;
    private final RedisTimeoutBudget redis;
    private final StoreAccess access;
    private final Consumer<FillPermit> onRelease;
    private final CompletableFuture<FetchResult> result = new CompletableFuture<>();
    private volatile boolean holdsLock;

    FillPermit(
            RequestContext leader,
            Resource resource,
            RedisTimeoutBudget redis,
            StoreAccess access,
            Consumer<FillPermit> onRelease) {
        this.resource = resource;
        this.client = leader.request().client();
        this.key = leader.groupOf(resource).key();
        this.lock = new FillLock(
                key.id(),
                resource.name(),
                resource.fingerprintFor(leader.request().upstreamQuery()),
                ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE));
        this.startNanos = access.scheduler().nanoTime();
        this.redis = redis;
        this.access = access;
        this.onRelease = onRelease;
    }

    Resource resource() {
        return resource;
    }

    /** The leader's, which is charged for the call. */
    Optional<ClientSettings> client() {
        return client;
    }

    QueryKey key() {
        return key;
    }

    FillLock lock() {
        return lock;
    }

    long startNanos() {
        return startNanos;
    }

    /** The leader's. */
    RedisTimeoutBudget redis() {
        return redis;
    }

    /** It never fails. */
    CompletableFuture<FetchResult> result() {
        return result;
    }

    /** The lock is this broker's, and stays so until the call has ended. */
    void holdLockDuring(CompletableFuture<?> call) {
        holdsLock = true;
        Runnable cancel = access.scheduler().schedule(RENEWAL, () -> {
            access.inBackground(access.store().renew(lock));
            holdLockDuring(call);
        });
        var unused = call.thenRun(cancel);
    }

    void complete(FetchResult ended) {
        if (ended.toStore().isPresent()) {
            result.complete(ended);
        } else {
            var unused = redis.await(unlock(ended), false).thenRun(() -> {
                onRelease.accept(this);
                result.complete(ended);
            });
        }
    }

    /** Lets other brokers have an answer that will be written only once its request's other calls have ended. */
    void showEarly(Duration untilWritten) {
        if (holdsLock) {
            result.join()
                    .toStore()
                    .filter(FillPermit::isDatedByItsLock)
                    .ifPresent(own -> access.inBackground(access.store().show(lock, own.entry(), untilWritten)));
        }
    }

    /** After a write that failed or was refused, as by a full Redis, the lock is still to be given up. */
    void releaseAfterWrite(RedisTimeoutBudget writer) {
        if (writer.isSpent()) {
            var unused = unlock(result.join());
        }
        onRelease.accept(this);
    }

    /** Tells those who wait in other brokers how the call ended. */
    private CompletableFuture<Boolean> unlock(FetchResult ended) {
        if (holdsLock && ended instanceof FetchResult.Failed failed) {
            return access.newBudget()
                    .tell(access.store().unlockFailed(lock, failed.failure().encode()));
        }
        if (holdsLock && ended instanceof FetchResult.Own own && isDatedByItsLock(own)) {
            return access.newBudget().tell(access.store().unlockAnswered(lock, own.entry()));
        }
        return completedFuture(false);
    }

    /**
     * A claim that got no reply may reach Redis long after the call began, and after a purge. Its lock would then pass the answer
     * off as newer than that purge, so only the write, which brings the true start, may hand it over.
     */
    private static boolean isDatedByItsLock(FetchResult.Own own) {
        return own.start().isFromRedis();
    }
}
