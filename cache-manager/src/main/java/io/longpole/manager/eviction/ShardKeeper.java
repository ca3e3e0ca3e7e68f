package io.longpole.manager.eviction;

import io.longpole.core.policy.Capacity;
import io.longpole.store.Choice;
import io.longpole.store.ShardLease;
import io.longpole.store.service.Outage;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/**
 * Keeps one shard within its share of the capacity, on a thread of its own. Redis is the truth: whatever goes wrong or is
 * changed, the keeper throws its index away and begins a new {@link Tenure}.
 */
final class ShardKeeper implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ShardKeeper.class);
    private static final long CLOSE_MILLIS = 2_000;

    private final int shard;
    private final int shards;
    private final ShardLease lease;
    private final Tenure.Means means;
    private final Outage outage;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread;

    ShardKeeper(int shard, Tenure.Means means) {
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
            do {
                manageWhilePossible();
            } while (!stopping.await(Tenure.TICK.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        release();
    }

    private void release() {
        try {
            lease.release();
        } catch (RuntimeException e) {
            LOG.debugf(e, "The lease of shard %d is left to run out", shard);
        }
    }

    private void manageWhilePossible() {
        try {
            begin().ifPresent(tenure -> tenure.follow(() -> stopping.getCount() == 0));
        } catch (ShardLease.OutOfStepException e) {
            LOG.warnf("Shard %d will be read again: %s", shard, e.getMessage());
        } catch (RuntimeException e) {
            outage.begin(e);
            // The fault may be this manager's alone, so a standby gets its chance.
            release();
        }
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

    /** Asks the thread to finish its batch and give up the lease. */
    void stop() {
        stopping.countDown();
    }

    @Override
    public void close() {
        stop();
        try {
            thread.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
