package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import io.longpole.input.settings.Settings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Bounds the searches under way. One more is refused at once, and never queued. */
@Singleton
class LoadShedder {
    private final Semaphore places;
    private final Counter refused;

    LoadShedder(Settings settings, MeterRegistry metrics) {
        this.places = new Semaphore(settings.search().maxRequests());
        this.refused = Counter.builder("longpole.requests.refused")
                .description("Searches that got a 503 because max-requests were under way")
                .register(metrics);
    }

    /** A search keeps its place until its reply is rendered, even if its client has left: the work goes on. */
    <T> CompletableFuture<T> admit(HttpCall call, Supplier<CompletableFuture<T>> search) {
        if (!places.tryAcquire()) {
            refused.increment();
            call.header("Retry-After", "1");
            throw new Refusal(SERVICE_UNAVAILABLE, "too many searches are under way; try again in a moment");
        }
        try {
            return search.get().whenComplete((reply, fault) -> places.release());
        } catch (RuntimeException e) {
            places.release();
            throw e;
        }
    }
}
