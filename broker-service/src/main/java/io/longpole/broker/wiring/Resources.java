package io.longpole.broker.wiring;

import io.longpole.broker.connector.Connector;
import io.longpole.broker.connector.ReplyBudget;
import io.longpole.broker.observe.TimedUpstream;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.upstream.Upstream;
import io.longpole.input.settings.Settings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.List;

/** The broker's resources, each with its HTTP connector. */
@Singleton
public class Resources {
    private final List<Resource> all;

    Resources(Settings settings, Vertx vertx, StoreAccess access, MeterRegistry metrics) {
        var budget = ReplyBudget.ofHeap(access.scheduler());
        this.all = settings.resources().stream()
                .map(resource -> {
                    Upstream http = new Connector(resource, vertx, budget).asUpstream();
                    return new Resource(resource, new TimedUpstream(resource.name(), http, metrics), access);
                })
                .toList();
        all.forEach(resource -> Gauge.builder(
                        "longpole.resource.suspended", resource.suspensions(), own -> own.holdsForEveryone() ? 1 : 0)
                .description("1 while this broker knows the resource to be suspended")
                .tag("resource", resource.name())
                .register(metrics));
    }

    /** In the order of the settings. */
    public List<Resource> all() {
        return all;
    }
}
