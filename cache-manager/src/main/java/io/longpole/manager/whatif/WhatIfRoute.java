package io.longpole.manager.whatif;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.Settings;
import io.longpole.manager.activity.ResourceStatsTable;
import io.longpole.service.Form;
import io.longpole.store.CacheStore;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jboss.logging.Logger;

/**
 * {@code POST /api/simulations}. One request carries the log in, and the progress and the report out; closing it
 * cancels the run. So nothing is kept, and it does not matter which manager a load balancer picks.
 *
 * <p>It is a plain route, described in {@code META-INF/openapi.yaml}, because it must come before the handler that
 * holds every other body to 64 KB.
 */
@Singleton
class WhatIfRoute {
    private static final Logger LOG = Logger.getLogger(WhatIfRoute.class);
    private static final int AFTER_TOKEN_GUARD = -900;

    private final CacheStore store;
    private final Settings settings;
    private final Clock clock;
    private final Semaphore turn = new Semaphore(1);

    WhatIfRoute(CacheStore store, Settings settings, Clock clock) {
        this.store = store;
        this.settings = settings;
        this.clock = clock;
    }

    void install(@Observes Router router) {
        router.post("/api/simulations").order(AFTER_TOKEN_GUARD).handler(this::accept);
    }

    private void accept(RoutingContext exchange) {
        HttpServerRequest request = exchange.request();
        var stream = new ProgressStream(request);
        try {
            SimulationRequest spec = SimulationRequest.parse(
                    Form.of(request.query()), settings.cache().foldCase());
            checkBody(request);
            if (!turn.tryAcquire()) {
                throw new Refusal(409, "this manager is running another simulation; try again when that has ended");
            }
            var upload = new Upload(request);
            var thread = new Thread(() -> run(spec, upload, stream), "what-if");
            thread.setDaemon(true);
            exchange.addEndHandler(ended -> thread.interrupt());
            thread.start();
        } catch (RuntimeException e) {
            fail(stream, e);
        }
    }

    private static void checkBody(HttpServerRequest request) {
        String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (length != null && Long.parseLong(length) > Upload.MAX_BYTES) {
            throw Upload.tooLarge();
        }
        if (String.valueOf(request.getHeader(HttpHeaders.CONTENT_TYPE)).startsWith("multipart/")) {
            throw new Refusal(415, "send the log itself as the body, as curl does with --data-binary @FILE");
        }
    }

    private void run(SimulationRequest spec, Upload upload, ProgressStream stream) {
        try {
            stream.finish(simulate(spec, upload, stream));
        } catch (InterruptedException | IOException | RuntimeException | OutOfMemoryError e) {
            // An interrupt means that the client has gone, and so there is nobody to tell.
            if (!(e instanceof InterruptedException) && !Thread.currentThread().isInterrupted()) {
                fail(stream, e);
            }
        }
    }

    /** The turn is given back before the reply ends, so that a client's next simulation is never refused. */
    private JsonObject simulate(SimulationRequest spec, Upload upload, ProgressStream stream)
            throws IOException, InterruptedException {
        try (FileChannel file = Upload.newFile()) {
            upload.saveTo(file);
            return new Simulation(spec, settings, this::liveResourceStats, stream).run(file);
        } finally {
            turn.release();
        }
    }

    /** Without Redis there are none, and a log can still be simulated on a profile. */
    private ResourceStatsTable liveResourceStats() {
        List<Buffer> notes = store.notes(ResourceStatsTable.NOTE)
                .ifNoItem()
                .after(Duration.ofSeconds(5))
                .fail()
                .onFailure()
                .recoverWithItem(List.of())
                .await()
                .indefinitely();
        return ResourceStatsTable.of(settings.resourceNames(), notes, clock.millis());
    }

    private static void fail(ProgressStream stream, Throwable cause) {
        if (cause instanceof Refusal refusal) {
            stream.fail(refusal.status, String.valueOf(cause.getMessage()));
        } else if (cause instanceof BadInputException) {
            stream.fail(400, String.valueOf(cause.getMessage()));
        } else {
            LOG.error("A simulation failed", cause);
            stream.fail(500, "the simulation failed; the manager's log says why");
        }
    }
}
