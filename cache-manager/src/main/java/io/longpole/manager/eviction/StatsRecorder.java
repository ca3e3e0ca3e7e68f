package io.longpole.manager.eviction;

import io.longpole.core.policy.Capacity;
import io.longpole.manager.activity.History;
import io.longpole.manager.activity.ResourceStatsTable;
import io.longpole.manager.index.ShardIndex;
import io.longpole.manager.index.ShardIndex.Removals;
import io.longpole.manager.shadow.SavingsCounters;
import io.longpole.manager.shadow.Shadows;
import io.longpole.manager.shadow.Traffic;
import io.longpole.store.Event;
import io.longpole.store.ShardLease;
import java.time.Clock;
import java.util.List;

/** Records all that an eviction loop counts for people to read: its notes in the store, and its metrics. None of it evicts. */
final class StatsRecorder {
    private final ShardLease lease;
    private final ShardIndex index;
    private final Shadows shadows;
    private final Capacity capacity;
    private final Clock clock;
    private final ShardMeters meters;
    private final History history;
    private final ResourceStatsTable resourceStats;
    private SavingsCounters counters;

    /** Carries on from the notes of the shard's last eviction loop, whichever manager had it. */
    StatsRecorder(
            ShardLease lease,
            ShardIndex index,
            Shadows shadows,
            PolicyConfig config,
            Capacity capacity,
            List<String> resources,
            Clock clock,
            ShardMeters meters) {
        long now = clock.millis();
        this.lease = lease;
        this.index = index;
        this.shadows = shadows;
        this.capacity = capacity;
        this.clock = clock;
        this.meters = meters;
        this.counters = shadows.newCounters(config.label(), now).orResumed(lease.readNote(SavingsCounters.NOTE));
        this.resourceStats = ResourceStatsTable.of(
                resources, lease.readNote(ResourceStatsTable.NOTE).stream().toList(), now);
        this.history = History.from(lease.readNote(History.NOTE));
        history.add(now, Traffic.NONE, new Removals(0, 0), index.policy().used(), capacity);
    }

    /** Counts a batch that the index has been given, and tells whether there is anything new to {@link #save}. */
    boolean count(List<Event> events) {
        long now = clock.millis();
        if (history.isDue(now)) {
            saveHistory();
        }
        Traffic traffic = shadows.observe(events, counters);
        Removals removals = index.takeRemovals();
        if (events.isEmpty() && !removals.any()) {
            return false;
        }
        resourceStats.observe(events, now);
        history.add(now, traffic, removals, index.policy().used(), capacity);
        meters.count(events.size(), traffic, removals);
        return true;
    }

    void restartCount(PolicyConfig config) {
        counters = shadows.newCounters(config.label(), clock.millis());
        save();
    }

    void save() {
        lease.writeNote(SavingsCounters.NOTE, counters.encode());
        lease.writeNote(ResourceStatsTable.NOTE, resourceStats.encode(index.occupancies()));
    }

    void saveHistory() {
        lease.writeNote(History.NOTE, history.takeNote(clock.millis()));
    }
}
