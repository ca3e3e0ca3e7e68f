package io.longpole.manager.eviction;

import io.longpole.core.policy.Capacity;
import io.longpole.store.Choice;
import io.longpole.store.ShardLease;
import io.longpole.store.service.Outage;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/**
 * Keeps one shard within its share of the capacity, on a thread of its own, whenever the {@link Allotment} gives the shard
 * to this manager. Redis is the truth: whatever goes wrong or is changed, the keeper throws its index away and begins a new
 * {@link Tenure}.
 */
final class ShardKeeper {
    private static final Logger LOG = Logger.getLogger(ShardKeeper.class);
    private static final Duration RELAPSE = Duration.ofSeconds(10);
    private static final Duration STAND_BACK = Allotment.NEGLECT.plusSeconds(1);

    private final int shard;
    private final int shards;
    private final ShardLease lease;
    private final Tenure.Means means;
    private final Allotment allotment;
    private final Outage outage;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread;
    private long freeSinceNanos = System.nanoTime();
    private long ownFaultNanos = System.nanoTime() - RELAPSE.toNanos();

    ShardKeeper(int shard, Tenure.Means means, Allotment allotment) {
        this.allotment = allotment;
        this.shard = shard;
        this.shards = means.store().shardCount();
        this.lease = means.store().lease(shard);
        this.means = means;
        this.outage = new Outage("Managing shard " + shard);
        this.thread = new Thread(this::run, "shard-" + shard);
    }

    /** The handler hears of an error that ends the keeper, such as running out of memory. */
    ShardKeeper start(Thread.UncaughtExceptionHandler onDeath) {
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
            if (allotment.holds(shard) || claim()) {
                begin().ifPresentOrElse(this::follow, () -> allotment.drop(shard));
                freeSinceNanos = System.nanoTime();
            }
        } catch (ShardLease.OutOfStepException e) {
            LOG.warnf("Shard %d will be read again: %s", shard, e.getMessage());
        } catch (RuntimeException e) {
            outage.begin(e);
            return stepDown();
        }
        return Tenure.TICK;
    }

    private boolean claim() {
        if (lease.isHeldByAnother()) {
            outage.end();
            freeSinceNanos = System.nanoTime();
            return false;
        }
        return allotment.claim(shard, since(freeSinceNanos));
    }

    private void follow(Tenure tenure) {
        tenure.follow(() -> stopping.getCount() == 0 || allotment.giveUpIfSurplus(shard));
        if (!allotment.holds(shard)) {
            LOG.infof("Shard %d is handed over to another manager", shard);
            release();
        }
    }

    /** If Redis answers and yet the keeper fails again, the fault may be this manager's alone, so others get their chance. */
    private Duration stepDown() {
        boolean wasHeld = allotment.holds(shard);
        allotment.drop(shard);
        boolean isOwnFault = wasHeld && release();
        boolean isRelapse = isOwnFault && since(ownFaultNanos).compareTo(RELAPSE) < 0;
        freeSinceNanos = System.nanoTime();
        if (isOwnFault) {
            ownFaultNanos = System.nanoTime();
        }
        return isRelapse ? STAND_BACK : Tenure.TICK;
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
    private Optional<Tenure> begin() {
        Choice choice = means.choice();
        Regime regime = Regime.of(choice, means.settings().cache());
        Capacity share = regime.capacity().share(shard, shards);
        Optional<Tenure> tenure = lease.acquire(means.policies().agingScale(regime.policy(), share), share)
                .map(content -> {
                    announce(choice, regime, content.queries().size());
                    return lease.holdDuring(() -> new Tenure(shard, lease, regime, share, content, means));
                });
        outage.end();
        return tenure;
    }

    private void announce(Choice choice, Regime regime, int queries) {
        boolean chosen = choice.policy().isPresent() || choice.capacity().isPresent();
        LOG.logf(
                chosen ? Logger.Level.WARN : Logger.Level.INFO,
                "Shard %d holds %d queries. The policy is %s and the whole capacity %s%s",
                shard,
                queries,
                regime.policy(),
                regime.capacity(),
                chosen ? ", as chosen through the admin API in place of the settings" : "");
        choice.policy()
                .filter(policy -> !policy.equals(regime.policy()))
                .ifPresent(policy -> LOG.warnf("The chosen policy %s cannot run with this manager's settings", policy));
    }

    /** Asks the thread to finish its batch and give up the lease, and returns it to be waited for. */
    Thread stop() {
        stopping.countDown();
        return thread;
    }
}
