package io.longpole.mock;

import io.longpole.input.settings.ServiceStart;
import io.quarkus.runtime.ImageMode;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLConnection;
import java.time.Duration;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Calls itself before it is ready. A cold JVM would add half a second to the latency that the first resources were given. */
@Singleton
@Readiness
public class MockApplication implements QuarkusApplication, HealthCheck {
    private static final Logger LOG = Logger.getLogger(MockApplication.class);
    private static final int CALLS = 400;

    private final Config config;
    private volatile boolean isWarm;

    MockApplication(Config config) {
        this.config = config;
    }

    @Override
    public int run(String... arguments) {
        try {
            if (!ImageMode.current().isNativeImage()) {
                warmUp(ServiceStart.settings().search().warmUp());
            }
        } catch (IOException | URISyntaxException e) {
            LOG.warnf("Starting without a warm-up, so the first calls will be slow: %s", e);
        }
        isWarm = true;
        Quarkus.waitForExit();
        return 0;
    }

    private void warmUp(Duration limit) throws IOException, URISyntaxException {
        String host = config.getValue("quarkus.http.host", String.class).replace("0.0.0.0", "127.0.0.1");
        int port = config.getValue("quarkus.http.port", Integer.class);
        long endNanos = System.nanoTime() + limit.toNanos();
        for (int call = 0; call < CALLS && System.nanoTime() - endNanos < 0; call++) {
            var url = new URI("http", null, host, port, "/resources/" + MockApi.WARM_UP + "/search", "q=" + call, null);
            URLConnection connection = url.toURL().openConnection(Proxy.NO_PROXY);
            connection.setReadTimeout(Math.toIntExact(limit.toMillis()));
            try (InputStream reply = connection.getInputStream()) {
                reply.transferTo(OutputStream.nullOutputStream());
            }
        }
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("started").status(isWarm).build();
    }
}
