package io.longpole.service;

import io.longpole.input.settings.Settings;
import io.longpole.store.LayoutMismatchException;
import io.longpole.store.Shards;
import io.longpole.store.redis.RefusedException;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Looks at the store four times a second, to follow a reshard and to know whether Redis refuses this service. */
@Singleton
public class StoreWatch {
    private static final Logger LOG = Logger.getLogger(StoreWatch.class);
    private static final long INTERVAL_MILLIS = 250;

    private final Shards shards;
    private final int configuredCount;
    private final Event<Resharded> resharded;
    private final Outage refusals = new Outage("Access to the store");
    private final CountDownLatch stopping = new CountDownLatch(1);
    private volatile boolean isRefused;

    /** Fired when the shard count has changed, on a thread that an observer may block. */
    public record Resharded(int shards) {}

    StoreWatch(Shards shards, Settings settings, Event<Resharded> resharded) {
        this.shards = shards;
        this.configuredCount = settings.redis().shards();
        this.resharded = resharded;
    }

    /** Whether the last look failed for a login, a certificate or a layout that is wrong. An outage is no refusal. */
    public boolean isRefused() {
        return isRefused;
    }

    /** Fails as {@link Shards#refresh} does. */
    Uni<Void> look() {
        return shards.refresh()
                .invoke(() -> {
                    isRefused = false;
                    refusals.end();
                })
                .onFailure()
                .invoke(failure -> isRefused = failure instanceof LayoutMismatchException mismatch
                        ? !mismatch.isResharding()
                        : RefusedException.isRefusal(failure));
    }

    void start() {
        var thread = new Thread(this::run, "store-watch");
        thread.setDaemon(true);
        thread.start();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        stopping.countDown();
    }

    private void run() {
        int announced = configuredCount;
        try {
            do {
                // The client ends every command, so this needs no limit of its own.
                look().onFailure()
                        .invoke(this::logIfRefused)
                        .onFailure()
                        .recoverWithNull()
                        .await()
                        .indefinitely();
                int count = shards.count();
                if (count != announced) {
                    announced = count;
                    announce(count);
                }
            } while (!stopping.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void logIfRefused(Throwable failure) {
        if (isRefused) {
            refusals.begin(failure);
        }
    }

    private void announce(int count) {
        if (count == configuredCount) {
            LOG.infof("Following the store to %d shards", count);
        } else {
            LOG.warnf(
                    "Following the store to %d shards; longpole.redis.shards is still %d, so change it when you can",
                    count, configuredCount);
        }
        resharded.fire(new Resharded(count));
    }
}
