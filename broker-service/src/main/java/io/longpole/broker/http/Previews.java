package io.longpole.broker.http;

import io.longpole.engine.request.SearchResponse;
import org.jspecify.annotations.Nullable;

/**
 * Sends a search's previews one at a time. While one is being rendered or sent, only the latest of those that follow is
 * kept. It is used only on the request's event loop.
 */
final class Previews {
    /** Each repeats all results so far, so one for each resource could run to hundreds of megabytes. */
    private static final long LARGE_INTERVAL_MILLIS = 1_000;

    private final HttpCall call;
    private final Delivery.Gradual delivery;
    private final Renderer renderer;
    private @Nullable SearchResponse latest;
    private boolean isBusy;
    private boolean isStopped;

    Previews(HttpCall call, Delivery.Gradual delivery, Renderer renderer) {
        this.call = call;
        this.delivery = delivery;
        this.renderer = renderer;
    }

    void offer(SearchResponse soFar) {
        latest = soFar;
        if (!isBusy) {
            sendLatest();
        }
    }

    /** After this, no preview starts to leave. */
    void stop() {
        isStopped = true;
    }

    private void sendLatest() {
        SearchResponse reply = latest;
        latest = null;
        isBusy = reply != null && !isStopped && !call.isBehind();
        if (reply != null && isBusy) {
            call.whenDone(renderer.render(reply, () -> delivery.renderPreview(reply)), sending -> {
                if (!isStopped) {
                    sending.run();
                    call.afterWriting(
                            Renderer.isLarge(reply) ? LARGE_INTERVAL_MILLIS : delivery.previewIntervalMillis(),
                            this::sendLatest);
                }
            });
        }
    }
}
