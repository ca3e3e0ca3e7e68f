package io.longpole.broker.http;

import io.longpole.engine.request.SearchResponse;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Brings the outcome of one search to its client, in two steps. Rendering may run on any thread. It returns the step that
 * sends the bytes, which runs on the request's event loop.
 */
public interface Delivery {
    Runnable render(SearchResponse reply);

    /** The step that sends the reply, if it is small and has been rendered before. */
    default Optional<Runnable> alreadyRendered(SearchResponse reply) {
        return Optional.empty();
    }

    /** Once it has rendered: until when, in milliseconds since 1970, the same request may be sent the same body. */
    default OptionalLong unchangedUntil() {
        return OptionalLong.empty();
    }

    /** A delivery that also shows what is known while some resource is still awaited. */
    interface Gradual extends Delivery {
        /** Each preview replaces the one before, so any may be skipped, even once it is rendered. */
        Runnable renderPreview(SearchResponse soFar);

        /** The least time between two previews. */
        long previewIntervalMillis();
    }
}
