package io.longpole.service;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.ServiceStart;
import io.longpole.input.settings.Settings;
import io.longpole.store.CacheStore;
import io.longpole.store.LayoutMismatchException;
import io.longpole.store.Shards;
import io.quarkus.arc.Unremovable;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Objects;
import org.jboss.logging.Logger;

/** The life of a service that uses the store: it refuses a store of another layout, but starts without Redis. */
@Singleton
@Unremovable
public class StoreApplication implements QuarkusApplication {
    private static final Logger LOG = Logger.getLogger(StoreApplication.class);

    private final CacheStore store;
    private final Shards shards;
    private final StoreWatch watch;
    private final Settings settings;
    private final Event<Started> started;
    private volatile boolean isStarted;

    /** Fired once the store has been checked. An observer refuses the start with a {@link BadInputException}. */
    public record Started() {}

    StoreApplication(CacheStore store, Shards shards, StoreWatch watch, Settings settings, Event<Started> started) {
        this.store = store;
        this.shards = shards;
        this.watch = watch;
        this.settings = settings;
        this.started = started;
    }

    @Override
    public int run(String... arguments) {
        try {
            watch.look().chain(store::usage).await().atMost(Duration.ofSeconds(5));
        } catch (LayoutMismatchException e) {
            if (!e.isResharding()) {
                return ServiceStart.refuse(e);
            }
            LOG.warnf("Starting without the store: %s", e.getMessage());
        } catch (RuntimeException e) {
            LOG.warnf(
                    "Starting without %s: %s",
                    shards.isConfirmed() ? "some of the shards" : "the store",
                    Objects.requireNonNullElse(
                            e.getMessage(), "Redis at " + settings.redis().address() + " does not answer"));
        }
        try {
            started.fire(new Started());
        } catch (BadInputException e) {
            return ServiceStart.refuse(e);
        }
        watch.start();
        isStarted = true;
        Quarkus.waitForExit();
        return 0;
    }

    public boolean isStarted() {
        return isStarted;
    }
}
