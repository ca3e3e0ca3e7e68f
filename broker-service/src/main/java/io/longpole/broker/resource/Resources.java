package io.longpole.broker.resource;

import io.longpole.input.settings.Settings;
import io.quarkus.runtime.Startup;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.List;

/** The broker's resources. */
@Startup
@Singleton
public class Resources {
    private final List<Resource> all;

    Resources(Settings settings, Vertx vertx) {
        this.all = settings.resources().stream()
                .map(resource -> new Resource(resource, vertx))
                .toList();
    }

    /** In the order of the settings. */
    public List<Resource> all() {
        return all;
    }
}
