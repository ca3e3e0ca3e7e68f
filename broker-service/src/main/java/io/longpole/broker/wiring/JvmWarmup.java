package io.longpole.broker.wiring;

import io.longpole.broker.connector.Connector;
import io.longpole.broker.front.searxng.JsonReply;
import io.longpole.core.query.QueryText;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.pipeline.SearchEngine;
import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.routing.Router;
import io.longpole.engine.routing.Selection;
import io.longpole.engine.store.AgreementStore;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.time.Workers;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.Settings;
import io.longpole.service.StoreApplication;
import io.longpole.store.CacheStore;
import io.longpole.store.RedisStore;
import io.longpole.store.Shards;
import io.micrometer.core.instrument.config.MeterFilter;
import io.quarkus.runtime.ImageMode;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Has the JVM compile a search's code before the broker is ready. Interpreted, a miss takes so much processor time that an ordinary
 * load queues up for seconds.
 *
 * <p>The searches go through an engine of their own to a server of their own on loopback. They take the usual steps in Redis,
 * but store and report nothing, and no metric or log hears of them.
 */
@Singleton
class JvmWarmup {
    private static final Logger LOG = Logger.getLogger(JvmWarmup.class);
    private static final int SEARCHES = 2_000;
    private static final int AT_ONCE = 8;
    private static final int RESOURCES = 3;
    private static final int RESULTS = 5;
    private static final String RESOURCE_PREFIX = "jvmwarmup";

    private final Duration limit;
    private final Vertx vertx;
    private final Workers workers;
    private final StoreAccess access;
    private final AtomicInteger started = new AtomicInteger();
    private volatile boolean isOver;

    JvmWarmup(Settings settings, Vertx vertx, Workers workers, Shards shards, CacheStore entries, StoreAccess real) {
        this.limit = settings.search().warmUp();
        this.vertx = vertx;
        this.workers = workers;
        this.access = new StoreAccess(
                RedisStore.dryRun(shards, entries),
                real.spend(),
                new NoAgreement(),
                real.codec(),
                settings.redis().timeout(),
                real.scheduler(),
                RedisTimeoutBudget.Listener.NONE);
    }

    /** SmallRye registers meters for every circuit breaker, tagged with the name of its resource. */
    @Produces
    @Singleton
    static MeterFilter withoutItsMeters() {
        return MeterFilter.deny(meter -> String.valueOf(meter.getTag("method")).startsWith(RESOURCE_PREFIX));
    }

    void run(@Observes @Priority(Integer.MAX_VALUE) StoreApplication.Started event) throws InterruptedException {
        if (limit.isZero() || ImageMode.current().isNativeImage()) {
            return;
        }
        Buffer answer = sampleAnswer();
        HttpServer server = vertx.createHttpServer()
                .requestHandler(request -> request.response().end(answer));
        try {
            server.listen(0, "127.0.0.1")
                    .toCompletionStage()
                    .thenCompose(listening -> searchAll(listening.actualPort()))
                    // Not at the time limit: the searches still under way would fail, and log their resources as
                    // suspended.
                    .whenComplete((done, failure) -> server.close())
                    .toCompletableFuture()
                    .get(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            LOG.debugf("The warm-up ended after %d searches", started.get());
        } catch (ExecutionException e) {
            LOG.warnf("Starting without a warm-up, so the first searches will be slow: %s", e.getCause());
        } finally {
            isOver = true;
        }
    }

    private CompletableFuture<Void> searchAll(int port) {
        var variables = new HashMap<String, String>();
        for (int i = 0; i < RESOURCES; i++) {
            String prefix = "LONGPOLE_RESOURCES_" + RESOURCE_PREFIX.toUpperCase(Locale.ROOT) + i;
            variables.put(prefix + "_TYPE", "searxng");
            variables.put(prefix + "_URL", "http://127.0.0.1:" + port);
        }
        Settings settings = Settings.load(Optional.empty(), variables);
        List<Resource> resources = settings.resources().stream()
                .map(resource -> new Resource(resource, new Connector(resource, vertx).asUpstream(), access))
                .toList();
        var engine = new SearchEngine(settings, resources, access, workers, Long.MAX_VALUE, List.of());
        Plan plan = new Router(settings, resources).plan(Optional.empty(), Selection.NONE);
        return CompletableFuture.allOf(
                Stream.generate(() -> searchOn(engine, plan)).limit(AT_ONCE).toArray(CompletableFuture<?>[]::new));
    }

    private CompletableFuture<Boolean> searchOn(SearchEngine engine, Plan plan) {
        if (isOver || started.incrementAndGet() > SEARCHES) {
            return CompletableFuture.completedFuture(true);
        }
        String query =
                QueryText.normalize("warm up " + ThreadLocalRandom.current().nextLong());
        var request = new SearchRequest(
                query,
                UpstreamQuery.plain(query),
                Optional.empty(),
                plan,
                OptionalInt.empty(),
                Optional.empty(),
                CacheControl.NONE);
        return engine.search(request).thenCompose(miss -> {
            JsonReply.render(request, miss, 0);
            miss.answered()
                    .forEach(answer -> access.codec().decode(access.codec().encode(answer.page())));
            return miss.answered().isEmpty()
                    ? CompletableFuture.completedFuture(false)
                    : engine.search(request).thenCompose(hit -> searchOn(engine, plan));
        });
    }

    private static Buffer sampleAnswer() {
        var results = new JsonArray();
        for (int i = 0; i < RESULTS; i++) {
            results.add(JsonObject.of(
                    "url",
                    "https://warm.example/" + i,
                    "title",
                    "Result " + i,
                    "content",
                    "Some words of it. ".repeat(4),
                    "publishedDate",
                    "2024-03-01"));
        }
        return JsonObject.of("results", results).toBuffer();
    }

    /** Keeps the warm-up's answers out of what brokers learn. */
    private static final class NoAgreement implements AgreementStore {
        @Override
        public CompletableFuture<Map<String, Digest>> exchange(QueryId query, List<Sample> answers) {
            return CompletableFuture.completedFuture(Map.of());
        }

        @Override
        public CompletableFuture<List<String>> readLearned(List<String> names) {
            return CompletableFuture.completedFuture(Collections.nCopies(names.size(), ""));
        }

        @Override
        public CompletableFuture<Boolean> replaceLearned(String name, String read, String next, Duration lifetime) {
            return CompletableFuture.completedFuture(false);
        }
    }
}
