package io.longpole.manager.eviction;

import io.longpole.core.policy.Capacity;
import io.longpole.service.Outage;
import io.longpole.store.AdminOverrides;
import io.longpole.store.ShardLease;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/**
 * Keeps one shard within its share of the capacity, on a thread of its own, whenever the {@link ShardAssignment} gives the shard
 * to this manager. Redis is the truth: whatever goes wrong or is changed, the worker throws its index away and begins a new
 * {@link EvictionLoop}.
 */
final class ShardWorker {
    private static final Logger LOG = Logger.getLogger(ShardWorker.class);
    private static final Duration REPEAT_FAILURE_WINDOW = Duration.ofSeconds(10);
    private static final Duration FAILURE_BACKOFF = ShardAssignment.TAKEOVER_DELAY.plusSeconds(1);

    private final int shard;
    private final int shards;
    private final ShardLease lease;
    private final EvictionLoop.Dependencies dependencies;
    private final ShardAssignment assignment;
    private final Outage outage;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread;
    private long freeSinceNanos = System.nanoTime();
    private long ownFaultNanos = System.nanoTime() - REPEAT_FAILURE_WINDOW.toNanos();

    ShardWorker(int shard, EvictionLoop.Dependencies dependencies, ShardAssignment assignment) {
        this.assignment = assignment;
        this.shard = shard;
        this.shards = dependencies.store().shardCount();
        this.lease = dependencies.store().lease(shard);
        this.dependencies = dependencies;
        this.outage = new Outage("Managing shard " + shard);
        this.thread = new Thread(this::run, "shard-" + shard);
    }

    /** The handler hears of an error that ends the worker, such as running out of memory. */
    ShardWorker start(Thread.UncaughtExceptionHandler onDeath) {
        thread.setUncaughtExceptionHandler(onDeath);
        thread.start();
        return this;
    }

    private void run() {
        try {
            Duration pause;
            do {
                pause = manageWhilePossible();
            } while (!stopping.await(pause.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        release();
    }

    /** Returns how long to wait before the next try. */
    private Duration manageWhilePossible() {
        try {
            if (assignment.holds(shard) || claim()) {
                begin().ifPresentOrElse(this::follow, () -> assignment.drop(shard));
                freeSinceNanos = System.nanoTime();
            }
        } catch (ShardLease.OutOfStepException e) {
            LOG.warnf("Shard %d will be read again: %s", shard, e.getMessage());
        } catch (RuntimeException e) {
            outage.begin(e);
            return stepDown();
        }
        return EvictionLoop.TICK;
    }

    private boolean claim() {
        if (lease.isHeldByAnother()) {
            outage.end();
            freeSinceNanos = System.nanoTime();
            return false;
        }
        return assignment.claim(shard, since(freeSinceNanos));
    }

    private void follow(EvictionLoop loop) {
        loop.follow(() -> stopping.getCount() == 0 || assignment.giveUpIfSurplus(shard));
        if (!assignment.holds(shard)) {
            LOG.infof("Shard %d is handed over to another manager", shard);
            release();
        }
    }

    /** If Redis answers and yet the worker fails again, the fault may be this manager's alone, so others get their chance. */
    private Duration stepDown() {
        boolean wasHeld = assignment.holds(shard);
        assignment.drop(shard);
        boolean isOwnFault = wasHeld && release();
        boolean isRepeatFailure = isOwnFault && since(ownFaultNanos).compareTo(REPEAT_FAILURE_WINDOW) < 0;
        freeSinceNanos = System.nanoTime();
        if (isOwnFault) {
            ownFaultNanos = System.nanoTime();
        }
        return isRepeatFailure ? FAILURE_BACKOFF : EvictionLoop.TICK;
    }

    /** Whether Redis heard of it. */
    private boolean release() {
        try {
            lease.release();
            return true;
        } catch (RuntimeException e) {
            LOG.debugf(e, "The lease of shard %d is left to run out", shard);
            return false;
        }
    }

    private static Duration since(long nanos) {
        return Duration.ofNanos(System.nanoTime() - nanos);
    }

    /** Empty while another manager has the shard. */
    private Optional<EvictionLoop> begin() {
        AdminOverrides overrides = dependencies.overrides();
        PolicyConfig config = PolicyConfig.of(overrides, dependencies.settings().cache());
        Capacity share = config.capacity().share(shard, shards);
        Optional<EvictionLoop> loop = lease.acquire(dependencies.policies().agingScale(config.policy(), share), share)
                .map(content -> {
                    announce(overrides, config, content.queries().size());
                    return lease.holdDuring(() -> new EvictionLoop(shard, lease, config, share, content, dependencies));
                });
        outage.end();
        return loop;
    }

    private void announce(AdminOverrides overrides, PolicyConfig config, int queries) {
        boolean chosen = overrides.policy().isPresent() || overrides.capacity().isPresent();
        LOG.logf(
                chosen ? Logger.Level.WARN : Logger.Level.INFO,
                "Shard %d holds %d queries. The policy is %s and the whole capacity %s%s",
                shard,
                queries,
                config.policy(),
                config.capacity(),
                chosen ? ", as chosen through the admin API in place of the settings" : "");
        overrides
                .policy()
                .filter(policy -> !policy.equals(config.policy()))
                .ifPresent(policy -> LOG.warnf("The chosen policy %s cannot run with this manager's settings", policy));
    }

    /** Asks the thread to finish its batch and give up the lease, and returns it to be waited for. */
    Thread stop() {
        stopping.countDown();
        return thread;
    }
}
