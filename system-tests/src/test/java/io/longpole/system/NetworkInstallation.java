package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static io.longpole.system.RecordingResources.QUICK;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.store.QueryId;
import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import redis.clients.jedis.exceptions.JedisException;

/** Two brokers and two managers, each on a host of its own, with the default near cache and Redis timeout. */
final class NetworkInstallation implements AutoCloseable {
    static final int SHARDS = 4;
    static final int SHARD_CAPACITY = 50;

    final History history = new History();
    final TestRedisGroup redis;
    final List<Deployment> brokers;
    final List<Deployment> managers;

    private final RecordingResources resources;
    private final int budget;

    /** Each client may make so many paid calls. */
    NetworkInstallation(Network network, TestRedisGroup redis, int budget) throws IOException {
        this.redis = redis;
        this.budget = budget;
        resources = new RecordingResources(network.ownAddress(), history);
        Path settings = Files.writeString(Files.createTempFile(Path.of("target"), "network-", ".yaml"), """
                longpole:
                  admin-token: token
                  redis: %s
                  cache: {capacity: %d entries}
                  search: %s
                  resources:
                %s""".formatted(
                        Http.JSON.writeValueAsString(redis.settingsWith(Map.of("shards", Integer.toString(SHARDS)))),
                        SHARDS * SHARD_CAPACITY,
                        RecordedLoad.settings(budget),
                        resources.settings()));
        brokers = network.addHosts(2).stream()
                .map(host -> new Deployment("broker", settings, host))
                .toList();
        managers = network.addHosts(2).stream()
                .map(host -> new Deployment("manager", settings, host))
                .toList();
    }

    /** Starts the services, causes faults under load, waits until all works again, and then checks the history. */
    void survives(long seed, Consumer<RecordedLoad> faults) {
        services().forEach(Deployment::start);
        services().forEach(Deployment::awaitReady);
        ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
        Future<?> watching = watcher.scheduleWithFixedDelay(this::sample, 0, 250, TimeUnit.MILLISECONDS);
        try (var load = new RecordedLoad(history, brokers, managers, seed)) {
            awaitSharedCache(load);
            faults.accept(load);
            awaitSharedCache(load);
            awaitSomethingToCheck();
            assertThat(watching.isDone()).as("the watcher has failed").isFalse();
        } finally {
            watcher.shutdownNow();
        }
        new HistoryChecks(history, SHARD_CAPACITY, budget).assertAll();
        Installation.awaitTrueBooks(redis, managers.get(0).running().orElseThrow());
    }

    private void sample() {
        try {
            history.fullestShard.accumulate(Audit.of(redis).fullestShard());
        } catch (JedisException e) {
            // This Redis is the fault, for now.
        }
    }

    /** Waits until each broker has a hit on what the other has stored. */
    private void awaitSharedCache(RecordedLoad load) {
        IntStream.of(0, 1)
                .forEach(writer -> patiently().until(() -> {
                    String query = load.newQuery();
                    load.search(writer, query, QUICK);
                    return load.search(1 - writer, query, QUICK).stream()
                            .flatMap(search -> search.answers().stream())
                            .anyMatch(answer -> answer.status().equals("hit"));
                }));
    }

    /** A run that never came near a limit would pass its check whatever the product did. */
    private void awaitSomethingToCheck() {
        patiently().untilAsserted(() -> {
            assertThat(history.searches.stream().anyMatch(History.Search::isNear))
                    .as("a near cache has served")
                    .isTrue();
            assertThat(history.searches.stream().anyMatch(RecordedLoad::isOverBudget))
                    .as("a budget has been spent")
                    .isTrue();
            assertThat(history.purges.stream().anyMatch(purge -> purge.removed() > 0))
                    .as("a purge has removed entries")
                    .isTrue();
            assertThat(history.fullestShard.get()).as("the fullest shard").isGreaterThan(SHARD_CAPACITY * 9L / 10);
        });
    }

    /** Waits until so many more purges have been done, and each broker has been asked well after the last. */
    void awaitPurges(int more) {
        int goal = history.purges.size() + more;
        patiently().until(() -> history.purges.size() >= goal);
        Duration due = history.now().plus(HistoryChecks.PURGE_WINDOW.multipliedBy(2));
        IntStream.range(0, brokers.size())
                .forEach(broker -> patiently()
                        .until(() -> history.searches.stream()
                                .anyMatch(search -> search.broker() == broker
                                        && search.span().start().compareTo(due) > 0)));
    }

    /** Waits until a broker stores a new query on this server, and returns that query. */
    static String awaitStoring(RecordedLoad load, int broker, TestRedisProcess server) {
        return patiently()
                .until(
                        () -> {
                            String query = load.newQuery();
                            load.search(broker, query, QUICK);
                            return query;
                        },
                        query -> holds(server, query));
    }

    static boolean holds(TestRedisProcess server, String query) {
        return !server.ask(admin -> admin.keys("lp:*:q:" + QueryId.prefixOf(query) + "*"))
                .isEmpty();
    }

    private Stream<Deployment> services() {
        return Stream.concat(brokers.stream(), managers.stream());
    }

    @Override
    public void close() {
        services().forEach(Deployment::kill);
        resources.close();
        Installation.assertCleanLogs(
                services().flatMap(service -> service.everStarted.stream()).toList());
    }
}
