package io.longpole.broker.http;

import io.longpole.engine.pipeline.SearchEngine;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.input.settings.ClientSettings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.netty.handler.codec.http.HttpRequest;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.Config;

/**
 * Answers a GET that repeats a recent hit in the near cache with the very bytes of that hit, before the framework sees it. Routing,
 * parsing and writing headers are otherwise half of a hit's time outside the kernel.
 *
 * <p>It decides nothing itself. A request must have the same URL, and the same value for every header that was read when the response
 * was made, so it has the same client and is the same search. The engine then says whether that reply may still be served, and counts
 * the hit. Whatever else happens for each request rules it out: a client's rate limit, forwarded headers, traces and the access log.
 */
@Singleton
class FastPath {
    private static final int MAX_RESPONSES = 20_000;
    private static final int MAX_URL_LENGTH = 2_000;
    private static final long SWEEP_MILLIS = 1_000;

    private final SearchEngine engine;
    private final Clock clock;
    private final MeterRegistry metrics;
    private final boolean isOn;
    private final Map<String, Hit> byUrl = new ConcurrentHashMap<>();
    private volatile Optional<Timer> httpRequests = Optional.empty();

    private record Hit(SearchRequest search, SearchResponse reply, RecordedResponse response, long untilMillis) {}

    FastPath(SearchEngine engine, Clock clock, MeterRegistry metrics, Config config, Vertx vertx) {
        this.engine = engine;
        this.clock = clock;
        this.metrics = metrics;
        this.isOn = config.getValue("quarkus.otel.sdk.disabled", Boolean.class)
                && !config.getValue("quarkus.http.access-log.enabled", Boolean.class);
        vertx.setPeriodic(SWEEP_MILLIS, timer -> {
            long nowMillis = clock.millis();
            byUrl.values().removeIf(hit -> hit.untilMillis <= nowMillis);
        });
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
            call.recorded().ifPresent(sent -> byUrl.put(request.uri(), new Hit(search, reply, sent, untilMillis)));
        }
    }

    private Optional<RecordedResponse> answer(HttpRequest request) {
        Hit hit = byUrl.get(request.uri());
        if (hit == null || clock.millis() >= hit.untilMillis || !hit.response.suits(request.headers())) {
            return Optional.empty();
        }
        long startNanos = System.nanoTime();
        if (!engine.hitAgain(hit.search, hit.reply)) {
            return Optional.empty();
        }
        countAsTheFrameworkWould(System.nanoTime() - startNanos);
        return Optional.of(hit.response);
    }

    private void countAsTheFrameworkWould(long nanos) {
        if (httpRequests.isEmpty()) {
            httpRequests = Optional.ofNullable(metrics.find("http.server.requests")
                    .tags("method", "GET", "uri", Endpoint.SEARCH.path, "status", "200")
                    .timer());
        }
        httpRequests.ifPresent(timer -> timer.record(nanos, TimeUnit.NANOSECONDS));
    }
}
