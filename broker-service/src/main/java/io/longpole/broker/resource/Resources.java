package io.longpole.broker.resource;

import io.longpole.broker.connector.Connector;
import io.longpole.broker.connector.ReplyBudget;
import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.input.settings.Settings;
import io.longpole.store.SharedLimits;
import io.longpole.store.SharedSuspensions;
import io.longpole.store.service.StoreApplication;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** The broker's resources. */
@Startup
@Singleton
public class Resources {
    private final List<Resource> all;
    private final SharedSuspensions suspensions;

    Resources(
            Settings settings,
            Vertx vertx,
            SharedLimits shared,
            SharedSuspensions suspensions,
            Patience.Source patience,
            Timers timers,
            Clock clock,
            MeterRegistry metrics) {
        this.suspensions = suspensions;
        var budget = ReplyBudget.ofHeap(timers);
        var means = new Resource.Means(shared, suspensions, patience, timers, clock, metrics);
        this.all = settings.resources().stream()
                .map(resource -> new Resource(resource, new Connector(resource, vertx, budget), means))
                .toList();
    }

    /** This broker ignores them in any case, but the dashboard would go on showing them. */
    void liftOutdatedSuspensions(@Observes StoreApplication.Started started) {
        all.forEach(resource ->
                suspensions.liftOutdated(resource.scopeOf("")).subscribe().with(lifted -> {}, failure -> {}));
    }

    /** In the order of the settings. */
    public List<Resource> all() {
        return all;
    }
}
