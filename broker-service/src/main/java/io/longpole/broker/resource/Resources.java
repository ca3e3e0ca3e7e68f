package io.longpole.broker.resource;

import io.longpole.broker.connector.Connector;
import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.input.settings.Settings;
import io.longpole.store.SharedLimits;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** The broker's resources. */
@Startup
@Singleton
public class Resources {
    private final List<Resource> all;

    Resources(
            Settings settings,
            Vertx vertx,
            SharedLimits shared,
            Patience.Source patience,
            Timers timers,
            Clock clock,
            MeterRegistry metrics) {
        var means = new Resource.Means(shared, patience, timers, clock, metrics);
        this.all = settings.resources().stream()
                .map(resource -> new Resource(resource, new Connector(resource, vertx), means))
                .toList();
    }

    /** In the order of the settings. */
    public List<Resource> all() {
        return all;
    }
}
