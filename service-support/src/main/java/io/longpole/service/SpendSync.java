package io.longpole.service;

import io.longpole.input.settings.Settings;
import io.longpole.store.SharedSpend;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.OptionalLong;

/** Keeps this service's copy of the spend and Redis's in step, where any resource has a fee. */
@Singleton
class SpendSync {
    /** Redis's pause after a loss is four times this. */
    private static final Duration INTERVAL = Duration.ofMillis(250);

    private static final Duration TIMEOUT = Duration.ofSeconds(1);

    private final SharedSpend spend;
    private final Settings settings;
    private final Vertx vertx;
    private volatile OptionalLong timer = OptionalLong.empty();

    SpendSync(SharedSpend spend, Settings settings, Vertx vertx) {
        this.spend = spend;
        this.settings = settings;
        this.vertx = vertx;
    }

    /** A new Redis pauses reservations. The service sits that out before it is ready, so that its first search need not. */
    void start(@Observes StoreApplication.Started started) throws InterruptedException {
        if (settings.hasFees()) {
            Duration pause = sync().await().indefinitely();
            timer = OptionalLong.of(vertx.setPeriodic(
                    INTERVAL.toMillis(), tick -> sync().subscribe().with(left -> {})));
            if (settings.hasBudgets()) {
                Thread.sleep(pause.toMillis());
            }
        }
    }

    void stop(@Observes ShutdownEvent shutdown) {
        if (timer.isPresent()) {
            vertx.cancelTimer(timer.getAsLong());
            sync().await().indefinitely();
        }
    }

    /** Syncs may overlap, so that one that hangs on a lost primary does not keep the next from its successor. */
    private Uni<Duration> sync() {
        return spend.sync().ifNoItem().after(TIMEOUT).fail().onFailure().recoverWithItem(Duration.ZERO);
    }
}
