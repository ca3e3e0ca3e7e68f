package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import io.longpole.input.settings.Settings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Bounds the searches under way. One more is refused at once, and never queued. */
@Singleton
class LoadShedder {
    private final int most;
    private final ConcurrencyLimit limit;
    private final AtomicInteger underWay = new AtomicInteger();
    private final Counter refused;
    private final Vertx vertx;
    private final Duration harmfulLag;
    private volatile long sampleDueNanos = System.nanoTime();

    LoadShedder(Settings settings, MeterRegistry metrics, Vertx vertx) {
        this.most = settings.search().maxRequests();
        this.harmfulLag = ConcurrencyLimit.harmfulLag(settings);
        this.limit = new ConcurrencyLimit(most, harmfulLag);
        this.refused = Counter.builder("longpole.requests.refused")
                .description("Searches that got a 503 because too many were under way")
                .register(metrics);
        this.vertx = vertx;
    }

    void watchLag(@Observes StartupEvent start) {
        sampleSoon();
    }

    private void sampleSoon() {
        sampleDueNanos = System.nanoTime() + ConcurrencyLimit.INTERVAL.toNanos();
        vertx.setTimer(ConcurrencyLimit.INTERVAL.toMillis(), fired -> {
            sample();
            sampleSoon();
        });
    }

    /** A loop that is flooded takes in thousands of searches before it comes to its timer, so they take the sample for it. */
    private void sampleIfOverdue() {
        if (System.nanoTime() - sampleDueNanos > harmfulLag.toNanos()) {
            sample();
        }
    }

    private synchronized void sample() {
        long now = System.nanoTime();
        // Otherwise another has just been taken, and the lag since then would pass for calm.
        if (now - sampleDueNanos >= 0) {
            limit.sample(Duration.ofNanos(now - sampleDueNanos), underWay.get());
            sampleDueNanos = now + ConcurrencyLimit.INTERVAL.toNanos();
        }
    }

    /**
     * A search keeps its place until its reply is rendered, even if its client has left: the work goes on.
     *
     * @param isCheap whether it costs no more than its refusal would, so that only {@code max-requests} holds it back
     */
    <T> CompletableFuture<T> admit(HttpCall call, BooleanSupplier isCheap, Supplier<CompletableFuture<T>> search) {
        sampleIfOverdue();
        int place = underWay.incrementAndGet();
        try {
            if (place > most || (place > limit.get() && !isCheap.getAsBoolean())) {
                refused.increment();
                call.header("Retry-After", "1");
                throw new Refusal(SERVICE_UNAVAILABLE, "too many searches are under way; try again in a moment");
            }
            return search.get().whenComplete((reply, fault) -> underWay.decrementAndGet());
        } catch (RuntimeException e) {
            underWay.decrementAndGet();
            throw e;
        }
    }
}
