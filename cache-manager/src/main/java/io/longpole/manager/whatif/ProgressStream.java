package io.longpole.manager.whatif;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The reply to a simulation: a line of JSON every so often while it runs, and a last one with its result or its error.
 * An error that comes before the first line has a status instead. Any thread may call it.
 */
final class ProgressStream {
    private static final Duration INTERVAL = Duration.ofMillis(250);

    /** Closing on a client that is still sending would reset the connection, and lose the reply with it. */
    private static final Duration LINGER = Duration.ofSeconds(2);

    private final HttpServerRequest request;
    private final HttpServerResponse response;
    private final Context eventLoop = Vertx.currentContext();
    private volatile @Nullable Progress progress;

    private record Progress(String stage, double share) {}

    /** It must be made on the request's event loop. */
    ProgressStream(HttpServerRequest request) {
        this.request = request;
        this.response = request.response();
        eventLoop.owner().setPeriodic(INTERVAL.toMillis(), this::tick);
    }

    void progress(String stage, double share) {
        progress = new Progress(stage, share);
    }

    void finish(JsonObject result) {
        eventLoop.runOnContext(now -> {
            if (isOpen()) {
                var unused = started().end(result.encode() + "\n");
            }
        });
    }

    void fail(int status, String reason) {
        String line = JsonObject.of("error", reason).encode() + "\n";
        eventLoop.runOnContext(now -> {
            if (!isOpen()) {
                return;
            }
            if (!response.headWritten()) {
                response.setStatusCode(status).putHeader(HttpHeaders.CONTENT_TYPE, "application/json");
            }
            var unused = response.end(line);
            discardRest();
        });
    }

    private void discardRest() {
        if (!request.isEnded()) {
            long timer = eventLoop
                    .owner()
                    .setTimer(LINGER.toMillis(), late -> request.connection().close());
            request.handler(null)
                    .endHandler(end -> eventLoop.owner().cancelTimer(timer))
                    .resume();
        }
    }

    /** A line is sent even if nothing has changed, so that no proxy takes the connection for idle. */
    private void tick(long timer) {
        Progress now = progress;
        if (!isOpen()) {
            eventLoop.owner().cancelTimer(timer);
        } else if (now != null && !response.writeQueueFull()) {
            var line = JsonObject.of("stage", now.stage(), "percent", (int) (100 * now.share()));
            var unused = started().write(line.encode() + "\n");
        }
    }

    private boolean isOpen() {
        return !response.ended() && !response.closed();
    }

    private HttpServerResponse started() {
        return response.headWritten()
                ? response
                : response.setChunked(true)
                        .putHeader(HttpHeaders.CONTENT_TYPE, "application/x-ndjson")
                        .putHeader("X-Accel-Buffering", "no");
    }
}
