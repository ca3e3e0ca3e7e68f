package io.longpole.manager.eviction;

import io.longpole.core.policy.Capacity;
import io.longpole.manager.activity.History;
import io.longpole.manager.activity.Tallies;
import io.longpole.manager.index.ShardIndex;
import io.longpole.manager.index.ShardIndex.Departures;
import io.longpole.manager.shadow.Ledger;
import io.longpole.manager.shadow.Shadows;
import io.longpole.manager.shadow.Traffic;
import io.longpole.store.Event;
import io.longpole.store.ShardLease;
import java.util.List;

/** Keeps all that a tenure counts for people to read: its notes in the store, and its metrics. None of it evicts. */
final class Bookkeeper {
    private final ShardLease lease;
    private final ShardIndex index;
    private final Shadows shadows;
    private final Capacity capacity;
    private final Tenure.Means means;
    private final History history;
    private final Tallies tallies;
    private Ledger ledger;

    /** Carries on from the notes of the shard's last tenure, whichever manager had it. */
    Bookkeeper(
            ShardLease lease, ShardIndex index, Shadows shadows, Regime regime, Capacity capacity, Tenure.Means means) {
        long now = means.clock().millis();
        this.lease = lease;
        this.index = index;
        this.shadows = shadows;
        this.capacity = capacity;
        this.means = means;
        this.ledger = shadows.newLedger(regime.label(), now).orResumed(lease.readNote(Ledger.NOTE));
        this.tallies = Tallies.of(
                means.settings().resourceNames(),
                lease.readNote(Tallies.NOTE).stream().toList(),
                now);
        this.history = History.from(lease.readNote(History.NOTE));
        history.add(now, Traffic.NONE, new Departures(0, 0), index.policy().used(), capacity);
    }

    /** Counts a batch that the index has been given, and tells whether there is anything new to {@link #save}. */
    boolean count(List<Event> events) {
        long now = means.clock().millis();
        if (history.isDue(now)) {
            saveHistory();
        }
        Traffic traffic = shadows.observe(events, ledger);
        Departures departures = index.takeDepartures();
        if (events.isEmpty() && !departures.any()) {
            return false;
        }
        tallies.observe(events, now);
        history.add(now, traffic, departures, index.policy().used(), capacity);
        means.meters().count(events.size(), traffic, departures);
        return true;
    }

    void restartCount(Regime regime) {
        ledger = shadows.newLedger(regime.label(), means.clock().millis());
        save();
    }

    void save() {
        lease.writeNote(Ledger.NOTE, ledger.encode());
        lease.writeNote(Tallies.NOTE, tallies.encode(index.holdings()));
    }

    void saveHistory() {
        lease.writeNote(History.NOTE, history.takeNote(means.clock().millis()));
    }
}
