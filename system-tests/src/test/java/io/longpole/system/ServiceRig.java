package io.longpole.system;

import io.longpole.store.TestRedis;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Brokers and managers that share one settings file and one Redis, in front of WireMock. */
final class ServiceRig implements AutoCloseable {
    final Upstream upstream = new Upstream();

    private final Path settings;
    private final StringBuilder yaml = new StringBuilder("longpole:\n");
    private final List<Service> services = new ArrayList<>();

    /** Takes the settings of {@code redis} but its URL, in YAML's flow style, and then more under {@code longpole:}, one a line. */
    ServiceRig(TestRedis redis, Path folder, String redisSettings, String... more) {
        settings = folder.resolve("longpole.yaml");
        yaml.append("  redis: {url: \"%s\", %s}\n".formatted(redis.url(), redisSettings));
        for (String line : more) {
            yaml.append("  ").append(line).append('\n');
        }
        yaml.append("  resources:\n");
    }

    /** Adds resources, whose names are separated by spaces, with these settings in YAML's flow style. */
    ServiceRig resources(String names, String more) {
        for (String name : names.split(" ", -1)) {
            yaml.append(upstream.settings(name, more));
        }
        return this;
    }

    Service start(String name) {
        return start(name, Map.of());
    }

    /** Does not wait until the service is ready, so that several can start side by side. */
    Service start(String name, Map<String, String> environment) {
        if (services.isEmpty()) {
            writeSettings();
        }
        Service service = Service.start(name, settings, environment);
        services.add(service);
        return service;
    }

    private void writeSettings() {
        try {
            Files.writeString(settings, yaml);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The services stop side by side. */
    @Override
    public void close() {
        services.forEach(service -> service.program().process.destroy());
        services.forEach(Service::close);
        upstream.close();
    }
}
