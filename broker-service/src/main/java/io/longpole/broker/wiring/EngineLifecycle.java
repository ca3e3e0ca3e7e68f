package io.longpole.broker.wiring;

import io.longpole.engine.pipeline.SearchEngine;
import io.longpole.service.StoreApplication;
import io.longpole.store.SharedSuspensions;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Starts the engine once the store has been checked, and drains it at the end. */
@Startup
@Singleton
class EngineLifecycle {
    private static final Duration LONGEST_DRAIN = Duration.ofSeconds(3);
    private static final long PAUSE_MILLIS = 20;

    private final SearchEngine engine;
    private final Resources resources;
    private final SharedSuspensions suspensions;

    EngineLifecycle(SearchEngine engine, Resources resources, SharedSuspensions suspensions) {
        this.engine = engine;
        this.resources = resources;
        this.suspensions = suspensions;
    }

    void start(@Observes StoreApplication.Started started) {
        // Every Redis command would capture and restore each thread context. A search's trace is in its Vert.x context
        // anyway.
        Infrastructure.clearInterceptors();
        engine.start();
        // This broker ignores suspensions from other settings in any case, but the dashboard would go on showing them.
        resources
                .all()
                .forEach(resource -> suspensions
                        .liftOutdated(resource.suspensions().scopeOf(""))
                        .subscribe()
                        .with(lifted -> {}, failure -> {}));
    }

    /**
     * Once the last request has been answered, gives late answers and reports a moment to reach Redis. It runs before the
     * other observers, so that the request log is still open for the calls that end meanwhile.
     */
    void drain(@Observes @Priority(0) ShutdownEvent shutdown) throws InterruptedException {
        engine.flushReports();
        long deadline = System.nanoTime() + LONGEST_DRAIN.toNanos();
        while (!engine.isIdle() && System.nanoTime() - deadline < 0) {
            Thread.sleep(PAUSE_MILLIS);
        }
    }
}
