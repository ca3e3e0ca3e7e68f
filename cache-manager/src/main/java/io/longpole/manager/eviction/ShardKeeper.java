package io.longpole.manager.eviction;

import io.longpole.core.policy.Capacity;
import io.longpole.input.settings.Settings;
import io.longpole.manager.training.PolicyFactory;
import io.longpole.manager.training.Warmer;
import io.longpole.store.CacheStore;
import io.longpole.store.ShardLease;
import io.longpole.store.Snapshot;
import io.longpole.store.service.Outage;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/**
 * Keeps one shard within its share of the capacity, on a thread of its own. Redis is the truth: whatever goes wrong, the
 * keeper throws its index away and builds it again.
 */
final class ShardKeeper implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ShardKeeper.class);
    /** The longest that an idle keeper goes without renewing its lease and removing what has expired. */
    private static final Duration TICK = Duration.ofMillis(250);

    private final int shard;
    private final ShardLease lease;
    private final Settings settings;
    private final PolicyFactory policies;
    private final Warmer warmer;
    private final Capacity capacity;
    private final Clock clock;
    private final Outage outage;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread;

    ShardKeeper(int shard, CacheStore store, Settings settings, PolicyFactory policies, Warmer warmer, Clock clock) {
        this.shard = shard;
        this.lease = store.lease(shard);
        this.settings = settings;
        this.policies = policies;
        this.warmer = warmer;
        this.capacity = settings.cache().capacity().share(shard, store.shardCount());
        this.clock = clock;
        this.outage = new Outage("Managing shard " + shard);
        this.thread = new Thread(this::run, "shard-" + shard);
    }

    ShardKeeper start() {
        thread.start();
        return this;
    }

    private void run() {
        try {
            do {
                manageWhilePossible();
            } while (!stopping.await(TICK.toMillis(), TimeUnit.MILLISECONDS));
            lease.release();
        } catch (InterruptedException | RuntimeException e) {
            LOG.debugf(e, "The lease of shard %d is left to run out", shard);
        }
    }

    private void manageWhilePossible() {
        try {
            rebuild().ifPresent(this::follow);
        } catch (ShardLease.OutOfStepException e) {
            LOG.warnf("Shard %d will be read again: %s", shard, e.getMessage());
        } catch (RuntimeException e) {
            outage.begin(e);
        }
    }

    private Optional<ShardIndex> rebuild() {
        String name = settings.cache().policy();
        Optional<Snapshot> snapshot = lease.acquire(policies.agingScale(name, capacity), capacity);
        outage.end();
        return snapshot.map(content -> {
            LOG.infof(
                    "Shard %d holds %d queries, and is kept within %s by %s",
                    shard, content.queries().size(), capacity, name);
            return new ShardIndex(policies.create(name, shard, capacity), settings.resourceNames(), content);
        });
    }

    private void follow(ShardIndex index) {
        while (true) {
            policies.update(index.policy());
            warmer.feed(index.policy());
            index.expire(clock.millis());
            lease.evict(index.takeEviction());
            if (stopping.getCount() == 0) {
                return;
            }
            lease.read(index.hasExpired(clock.millis()) ? Duration.ZERO : TICK).forEach(index::apply);
        }
    }

    /** Asks the thread to finish its batch and give up the lease. */
    void stop() {
        stopping.countDown();
    }

    @Override
    public void close() {
        stop();
        try {
            thread.join(TICK.toMillis() * 8);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
