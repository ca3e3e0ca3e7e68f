package io.longpole.manager.eviction;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.ServiceStart;
import io.longpole.input.settings.Settings;
import io.longpole.manager.training.PolicyFactory;
import io.longpole.manager.training.Warmer;
import io.longpole.service.StoreApplication;
import io.longpole.service.StoreWatch;
import io.longpole.store.CacheStore;
import io.longpole.store.ManagerMembership;
import io.longpole.store.Shards;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jboss.logging.Logger;

/** Runs a worker for each shard for as long as the manager runs, and new ones after a reshard. */
@Singleton
class ShardSupervisor {
    private static final Logger LOG = Logger.getLogger(ShardSupervisor.class);
    private static final Duration STOP_LIMIT = Duration.ofSeconds(3);

    private final CacheStore store;
    private final Settings settings;
    private final Vertx vertx;
    private final Clock clock;
    private final ShardMeters meters;
    private final ShardAssignment assignment = new ShardAssignment(System::nanoTime);
    private final Heartbeat heartbeat;
    private final List<ShardWorker> workers = new CopyOnWriteArrayList<>();
    private volatile Optional<EvictionLoop.Dependencies> dependencies = Optional.empty();
    private boolean isStopping;

    ShardSupervisor(
            CacheStore store, Shards shards, Settings settings, Vertx vertx, Clock clock, MeterRegistry metrics) {
        this.meters = new ShardMeters(metrics);
        this.store = store;
        this.settings = settings;
        this.vertx = vertx;
        this.clock = clock;
        this.heartbeat = new Heartbeat(new ManagerMembership(shards, clock.instant()), assignment);
    }

    void start(@Observes StoreApplication.Started started) {
        var policies = new PolicyFactory(settings, store.shardCount());
        var shared = new EvictionLoop.Dependencies(
                store, settings, policies, new Warmer(settings, policies, vertx), clock, meters);
        dependencies = Optional.of(shared);
        heartbeat.start();
        startWorkers(shared, store.shardCount());
        store.memoryPolicy().subscribe().with(ShardSupervisor::warnIfRedisEvicts, failure -> {});
    }

    /** Each worker's share of the capacity, and of the training log, has changed. */
    void follow(@Observes StoreWatch.Resharded reshard) throws InterruptedException {
        if (reshard.shards() == workers.size()) {
            return;
        }
        for (Thread thread : workers.stream().map(ShardWorker::stop).toList()) {
            thread.join();
        }
        IntStream.range(0, workers.size()).forEach(assignment::drop);
        workers.clear();
        try {
            startWorkers(dependencies.orElseThrow(), reshard.shards());
        } catch (BadInputException e) {
            Quarkus.asyncExit(ServiceStart.refuse(e));
        }
    }

    private void startWorkers(EvictionLoop.Dependencies shared, int shards) {
        shared.policies().divideAmong(shards);
        synchronized (this) {
            for (int shard = 0; shard < shards && !isStopping; shard++) {
                workers.add(new ShardWorker(shard, shared, assignment).start(ShardSupervisor::exit));
            }
        }
    }

    /** Hands the shards over. If Redis does not answer in time, their leases are left to run out. */
    void stop(@Observes ShutdownEvent shutdown) throws InterruptedException {
        synchronized (this) {
            isStopping = true;
        }
        var threads = new ArrayList<>(List.of(heartbeat.stop()));
        workers.forEach(worker -> threads.add(worker.stop()));
        long deadline = System.nanoTime() + STOP_LIMIT.toNanos();
        for (Thread thread : threads) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        }
    }

    /** A manager that looks healthy and does not evict is worse than one that is restarted. */
    private static void exit(Thread worker, Throwable cause) {
        LOG.fatalf(cause, "The worker of %s has died", worker.getName());
        Quarkus.asyncExit(1);
    }

    private static void warnIfRedisEvicts(String policy) {
        if (!policy.isEmpty() && !policy.equals("noeviction")) {
            LOG.warnf("Redis has maxmemory-policy %s, and may delete keys whatever they cost; set noeviction", policy);
        }
    }
}
