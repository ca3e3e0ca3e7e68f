package io.longpole.engine.upstream;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** A search back end. It makes one attempt, and knows nothing of limits or caching. */
@FunctionalInterface
public interface Upstream {
    /** The future fails only with a {@link CallException}. */
    CompletableFuture<Page> call(UpstreamQuery query, Duration timeout);
}
