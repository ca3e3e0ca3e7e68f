package io.longpole.manager.eviction;

import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policy;
import io.longpole.input.settings.Settings;
import io.longpole.manager.index.ShardIndex;
import io.longpole.manager.lookup.LookupResponder;
import io.longpole.manager.shadow.Shadows;
import io.longpole.manager.training.PolicyFactory;
import io.longpole.manager.training.Warmer;
import io.longpole.store.AdminOverrides;
import io.longpole.store.CacheStore;
import io.longpole.store.Event;
import io.longpole.store.ShardLease;
import io.longpole.store.Snapshot;
import io.vertx.core.buffer.Buffer;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Reads one shard's events and evicts, from a snapshot on, until the lease, the policy or the capacity changes. */
final class EvictionLoop {
    /** The longest that an idle manager goes without renewing its lease and removing what has expired. */
    static final Duration TICK = Duration.ofMillis(250);

    private static final Duration STATS_INTERVAL = Duration.ofSeconds(1);
    private static final Duration LEARNED_INTERVAL = Duration.ofSeconds(15);

    /** What all of a manager's shards work with. */
    record Dependencies(
            CacheStore store,
            Settings settings,
            PolicyFactory policies,
            Warmer warmer,
            Clock clock,
            ShardMeters meters) {

        AdminOverrides overrides() {
            return store.overrides().await().atMost(Duration.ofSeconds(5));
        }
    }

    private final int shard;
    private final ShardLease lease;
    private final Dependencies dependencies;
    private final ShardIndex index;
    private final StatsRecorder stats;
    private final PeriodicTask saveStats;
    private final PeriodicTask answerLookups;
    private final PeriodicTask saveLearned = new PeriodicTask(LEARNED_INTERVAL, this::saveLearned);
    private final PeriodicTask readOverrides = new PeriodicTask(TICK, this::readOverrides);
    private final long warmUntilMillis;
    private PolicyConfig config;
    private PolicyConfig chosen;

    /** The capacity is the shard's share of the configuration's. */
    EvictionLoop(
            int shard,
            ShardLease lease,
            PolicyConfig config,
            Capacity capacity,
            Snapshot content,
            Dependencies dependencies) {
        this.shard = shard;
        this.lease = lease;
        this.config = config;
        this.chosen = config;
        // From then on the first entries expire as fast as new ones come, and warming would pay for the whole log.
        this.warmUntilMillis = dependencies.clock().millis()
                + dependencies.settings().cache().ttl().toMillis();
        this.dependencies = dependencies;
        this.index = new ShardIndex(
                newPolicy(config.policy(), capacity), dependencies.settings().resourceNames(), content);
        var shadows = new Shadows(
                dependencies.settings(), dependencies.policies(), config.policy(), capacity, content, this::newPolicy);
        this.stats = new StatsRecorder(
                lease,
                index,
                shadows,
                config,
                capacity,
                dependencies.settings().resourceNames(),
                dependencies.clock(),
                dependencies.meters());
        this.saveStats = new PeriodicTask(STATS_INTERVAL, stats::save);
        this.answerLookups = new PeriodicTask(TICK, new LookupResponder(lease, index)::answer);
    }

    /** Returns when told to stop, or when the admin has chosen another policy or capacity. */
    void follow(BooleanSupplier stopping) {
        dependencies.meters().holding(() -> evictUntil(stopping));
    }

    private void evictUntil(BooleanSupplier stopping) {
        stats.save();
        List<Event> events = List.of();
        while (true) {
            events.forEach(index::apply);
            index.expire(dependencies.clock().millis());
            // Brokers are waiting for room, so all else is done while Redis deletes.
            lease.startEviction(index.takeEviction());
            boolean changed = stats.count(events);
            readOverrides.runIfDue(true);
            if (stopping.getAsBoolean() || !chosen.evictsLike(config)) {
                lease.awaitEviction();
                stats.save();
                stats.saveHistory();
                saveLearned();
                return;
            }
            if (!chosen.equals(config)) {
                config = chosen;
                stats.restartCount(config);
            }
            saveStats.runIfDue(changed);
            answerLookups.runIfDue(true);
            saveLearned.runIfDue(!events.isEmpty());
            dependencies.policies().update(index.policy());
            if (dependencies.clock().millis() < warmUntilMillis) {
                dependencies.warmer().feed(index.policy());
            }

            events = lease.read(index.hasExpired(dependencies.clock().millis()) ? Duration.ZERO : TICK);
        }
    }

    private Policy newPolicy(String name, Capacity capacity) {
        Optional<byte[]> learned = lease.readNote(learnedNote(name)).map(Buffer::getBytes);
        return dependencies.policies().create(name, shard, capacity, learned);
    }

    /** The overrides are on the first shard, whose node may be down while this one's is not. Eviction then goes on as it was. */
    private void readOverrides() {
        AdminOverrides overrides = dependencies
                .store()
                .overrides()
                .ifNoItem()
                .after(TICK)
                .fail()
                .onFailure()
                .recoverWithNull()
                .await()
                .indefinitely();
        if (overrides != null) {
            chosen = PolicyConfig.of(overrides, dependencies.settings().cache());
        }
    }

    private void saveLearned() {
        index.policy()
                .saveLearned()
                .ifPresent(learned -> lease.writeNote(learnedNote(config.policy()), Buffer.buffer(learned)));
    }

    private static String learnedNote(String policy) {
        return "learned:" + policy;
    }

    /** Something to do after a change, but only so often. */
    private static final class PeriodicTask {
        private final Duration interval;
        private final Runnable action;
        private long doneNanos = System.nanoTime();
        private boolean isPending;

        PeriodicTask(Duration interval, Runnable action) {
            this.interval = interval;
            this.action = action;
        }

        void runIfDue(boolean changed) {
            isPending |= changed;
            if (isPending && System.nanoTime() - doneNanos >= interval.toNanos()) {
                action.run();
                doneNanos = System.nanoTime();
                isPending = false;
            }
        }
    }
}
