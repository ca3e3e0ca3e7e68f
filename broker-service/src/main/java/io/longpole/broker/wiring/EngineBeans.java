package io.longpole.broker.wiring;

import io.longpole.broker.codec.ResultCodec;
import io.longpole.broker.connector.VertxScheduler;
import io.longpole.broker.observe.RedisHealth;
import io.longpole.broker.observe.RequestLog;
import io.longpole.broker.observe.SearchMetrics;
import io.longpole.engine.guard.ClientRateLimiter;
import io.longpole.engine.pipeline.SearchEngine;
import io.longpole.engine.routing.Router;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.time.Workers;
import io.longpole.input.settings.Settings;
import io.longpole.store.CacheStore;
import io.longpole.store.RedisStore;
import io.longpole.store.Shards;
import io.longpole.store.SharedAgreement;
import io.longpole.store.SharedSpend;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** Gives the engine its adapters. */
@Singleton
class EngineBeans {
    @Produces
    @Singleton
    StoreAccess storeAccess(
            Settings settings, Shards shards, CacheStore entries, SharedSpend spend, Vertx vertx, RedisHealth health) {
        return new StoreAccess(
                new RedisStore(shards, entries),
                spend,
                new SharedAgreement(shards),
                new ResultCodec(),
                settings.redis().timeout(),
                new VertxScheduler(vertx),
                health);
    }

    @Produces
    @Singleton
    Router router(Settings settings, Resources resources) {
        return new Router(settings, resources.all());
    }

    @Produces
    @Singleton
    ClientRateLimiter clientRates(Settings settings, StoreAccess access) {
        return new ClientRateLimiter(settings, access);
    }

    @Produces
    @Singleton
    Workers workers(StoreAccess access) {
        // More threads would finish no sooner, and each holds a few copies of its answer.
        Executor threads = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), task -> {
            var thread = new Thread(task, "large-answers");
            thread.setDaemon(true);
            return thread;
        });
        return new Workers(threads, access.scheduler()::currentLoop);
    }

    @Produces
    @Singleton
    SearchEngine engine(
            Settings settings,
            Resources resources,
            StoreAccess access,
            Workers workers,
            SearchMetrics searchMetrics,
            RequestLog requestLog,
            MeterRegistry metrics) {
        var engine = new SearchEngine(
                settings,
                resources.all(),
                access,
                workers,
                Runtime.getRuntime().maxMemory() / 8,
                List.of(searchMetrics, requestLog));
        FunctionCounter.builder("longpole.reports.dropped", engine, SearchEngine::droppedReports)
                .description("Hits of which the manager was not told")
                .register(metrics);
        return engine;
    }
}
