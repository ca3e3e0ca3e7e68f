package io.longpole.manager.training;

import io.longpole.core.policy.Policy;
import io.longpole.input.settings.Secret;
import io.longpole.input.settings.Settings;
import io.longpole.input.settings.TrainingSettings;
import io.longpole.service.Outage;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Fills a static part by asking a broker for the queries that it wants, at a limited rate for all shards together. The
 * entries then reach the policy as any others do. Thread-safe.
 */
public final class Warmer {
    private static final int MAX_IN_FLIGHT = 16;
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    private static final int ATTEMPTS = 5;
    private static final long LONGEST_PAUSE_SECONDS = 300;

    private record WarmupRequest(String search, int attempt) {}

    private final AtomicInteger failuresInARow = new AtomicInteger();
    private volatile long resumeNanos = System.nanoTime();

    private final PolicyFactory policies;

    private final String searchUrl;
    private final Optional<Secret> apiKey;
    private final HttpClient client;

    /** Short, because a policy can tell what is still worth fetching only from what has already arrived. */
    private final int queueLength;

    private final Deque<WarmupRequest> queue = new ConcurrentLinkedDeque<>();
    private final AtomicInteger inFlight = new AtomicInteger();
    private final Outage outage = new Outage("Warming through longpole.cache.training.broker-url");

    public Warmer(Settings settings, PolicyFactory policies, Vertx vertx) {
        Optional<TrainingSettings> training = settings.cache().policies().training();
        double perSecond = training.map(TrainingSettings::perSecond).orElse(0.0);
        this.policies = policies;

        this.searchUrl =
                training.flatMap(TrainingSettings::brokerUrl).orElse("http://127.0.0.1:8080") + "/search?format=json&";
        this.apiKey = settings.search().allKeys().stream().findFirst();
        this.client = vertx.createHttpClient(new PoolOptions().setHttp1MaxSize(MAX_IN_FLIGHT));
        this.queueLength = (int) Math.min(MAX_IN_FLIGHT, Math.ceil(perSecond / 2));
        if (perSecond > 0) {
            vertx.setPeriodic((long) Math.ceil(1_000 / perSecond), tick -> sendNext());
        }
    }

    /** Takes as many wanted queries from a policy as there is room for. It must be called on the policy's thread. */
    public void feed(Policy policy) {
        while (queue.size() < queueLength) {
            OptionalLong wanted = policy.nextWanted();
            if (wanted.isEmpty()) {
                return;
            }
            policies.searchFor(wanted.getAsLong()).ifPresent(search -> queue.add(new WarmupRequest(search, 1)));
        }
    }

    private void sendNext() {
        WarmupRequest warmup =
                inFlight.get() < MAX_IN_FLIGHT && System.nanoTime() - resumeNanos >= 0 ? queue.poll() : null;
        if (warmup == null) {
            return;
        }
        inFlight.incrementAndGet();
        var request =
                new RequestOptions().setAbsoluteURI(searchUrl + warmup.search()).setIdleTimeout(TIMEOUT.toMillis());
        apiKey.ifPresent(key -> request.putHeader("X-API-Key", key.reveal()));
        client.request(request)
                .compose(HttpClientRequest::send)
                // The client's own message may hold the URL, and with it the query.
                .recover(failure -> Future.failedFuture(new IOException("the broker does not answer")))
                .compose(Warmer::requireCached)
                .onSuccess(ended -> {
                    failuresInARow.set(0);
                    outage.end();
                })
                .onFailure(failure -> pauseAndRetry(warmup, failure))
                .onComplete(ended -> inFlight.decrementAndGet());
    }

    /** A broker answers 200 even if every resource failed, or Redis took nothing. */
    private static Future<Void> requireCached(HttpClientResponse response) {
        return String.valueOf(response.getHeader("Cache-Status")).matches(".*; (hit|stored|collapsed).*")
                ? response.end()
                : Future.failedFuture(new IOException("the broker stored nothing, with HTTP " + response.statusCode()));
    }

    private void pauseAndRetry(WarmupRequest warmup, Throwable failure) {
        outage.begin(failure);
        long seconds = Math.min(LONGEST_PAUSE_SECONDS, 1L << Math.min(failuresInARow.getAndIncrement(), Integer.SIZE));
        resumeNanos = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
        if (warmup.attempt() < ATTEMPTS) {
            queue.addFirst(new WarmupRequest(warmup.search(), warmup.attempt() + 1));
        }
    }
}
