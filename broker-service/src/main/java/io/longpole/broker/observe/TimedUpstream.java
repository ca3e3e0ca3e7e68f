package io.longpole.broker.observe;

import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.Upstream;
import io.longpole.engine.upstream.UpstreamQuery;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Times each attempt at a resource. */
public final class TimedUpstream implements Upstream {
    private final Upstream upstream;
    private final Timer answers;
    private final Timer errors;
    private final Timer timeouts;

    public TimedUpstream(String resource, Upstream upstream, MeterRegistry metrics) {
        this.upstream = upstream;
        this.answers = timer(resource, "ok", metrics);
        this.errors = timer(resource, "error", metrics);
        this.timeouts = timer(resource, "timeout", metrics);
    }

    @Override
    public CompletableFuture<Page> call(UpstreamQuery query, Duration timeout) {
        long start = System.nanoTime();
        return upstream.call(query, timeout).whenComplete((page, failure) -> {
            boolean isTimeout = failure instanceof CallException call && call.kind() == CallException.Kind.TIMEOUT;
            Timer timer = failure == null ? answers : isTimeout ? timeouts : errors;
            timer.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        });
    }

    private static Timer timer(String resource, String outcome, MeterRegistry metrics) {
        return Latencies.timer("longpole.resource.calls")
                .description("Calls to resources, each attempt by itself")
                .tags("resource", resource, "outcome", outcome)
                .register(metrics);
    }
}
