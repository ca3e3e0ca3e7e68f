package io.longpole.broker.http;

import io.longpole.engine.pipeline.SearchEngine;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.input.settings.ClientSettings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.netty.handler.codec.http.HttpRequest;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.lang.ref.WeakReference;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;

/**
 * Answers a GET that repeats a recent hit in the near cache with the very bytes of that hit, before the framework sees it. Routing,
 * parsing and writing headers are otherwise half of a hit's time outside the kernel.
 *
 * <p>It decides nothing itself. A request must have the same URL, and the same value for every header that was read when the response
 * was made, so it has the same client and is the same search. The engine then says whether that reply may still be served, and counts
 * the hit. It is not used where more must happen for each request: under a client's rate limit, for forwarded headers, with traces or
 * the access log on, and while the broker stops. Such a hit is never under way, so {@code max-requests} does not count it.
 */
@Singleton
class FastPath {
    private static final int MAX_RESPONSES = 20_000;
    private static final int MAX_URL_LENGTH = 2_000;
    private static final long SWEEP_MILLIS = 1_000;

    private final SearchEngine engine;
    private final Clock clock;
    private final MeterRegistry metrics;

    /** The near cache holds the hits, with their replies, and so bounds their memory. */
    private final Map<String, WeakReference<Hit>> byUrl = new ConcurrentHashMap<>();

    private volatile boolean isOn;
    private volatile Optional<Timer> httpRequests = Optional.empty();

    private record Hit(SearchRequest search, SearchResponse reply, RecordedResponse response, long untilMillis) {}

    FastPath(SearchEngine engine, Clock clock, MeterRegistry metrics, Config config, Vertx vertx) {
        this.engine = engine;
        this.clock = clock;
        this.metrics = metrics;
        this.isOn = config.getValue("quarkus.otel.sdk.disabled", Boolean.class)
                && !config.getValue("quarkus.http.access-log.enabled", Boolean.class);
        vertx.setPeriodic(SWEEP_MILLIS, timer -> byUrl.values().removeIf(known -> !isCurrent(known.get())));
    }

    /** From now on the framework tells clients to take their next request elsewhere. */
    void stop(@Observes ShutdownDelayInitiatedEvent stopping) {
        isOn = false;
    }

    /** Is told of every request as it arrives. */
    void watch(HttpServerRequest request) {
        if (isOn && request.version() == HttpVersion.HTTP_1_1) {
            FastPathHandler.install(request.connection(), this::answer);
        }
    }

    /** Is told of a response that has just been sent, and whose body would be the same until then. */
    void offer(HttpCall call, SearchRequest search, SearchResponse reply, long untilMillis) {
        HttpServerRequest request = call.request();
        if (isOn
                && request.method().equals(HttpMethod.GET)
                && request.version() == HttpVersion.HTTP_1_1
                && request.uri().length() <= MAX_URL_LENGTH
                && Endpoint.SEARCH.path.equals(request.path())
                && call.client().flatMap(ClientSettings::rate).isEmpty()
                && search.resources().stream()
                        .allMatch(resource ->
                                resource.settings().forwardedHeaders().isEmpty())
                && byUrl.size() < MAX_RESPONSES) {
            call.recorded().ifPresent(sent -> keep(request.uri(), new Hit(search, reply, sent, untilMillis)));
        }
    }

    private void keep(String url, Hit hit) {
        hit.reply.slot().ifPresent(slot -> slot.retain(hit));
        byUrl.put(url, new WeakReference<>(hit));
        if (httpRequests.isEmpty()) {
            // The framework has just counted this response there, and will not see its repeats.
            httpRequests = Optional.ofNullable(metrics.find("http.server.requests")
                    .tags("method", "GET", "uri", Endpoint.SEARCH.path, "status", "200")
                    .timer());
        }
    }

    private Optional<RecordedResponse> answer(HttpRequest request) {
        WeakReference<Hit> known = byUrl.get(request.uri());
        Hit hit = known == null ? null : known.get();
        if (hit == null || !isCurrent(hit) || !hit.response.suits(request.headers())) {
            return Optional.empty();
        }
        long startNanos = System.nanoTime();
        if (!engine.hitAgain(hit.search, hit.reply)) {
            return Optional.empty();
        }
        httpRequests.ifPresent(timer -> timer.record(System.nanoTime() - startNanos, TimeUnit.NANOSECONDS));
        return Optional.of(hit.response);
    }

    private boolean isCurrent(@Nullable Hit hit) {
        return isOn && hit != null && clock.millis() < hit.untilMillis;
    }
}
