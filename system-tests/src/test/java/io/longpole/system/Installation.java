package io.longpole.system;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedisGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;
import redis.clients.jedis.exceptions.JedisException;

/** Brokers and managers on one Redis, and the three promises that they keep under every fault. */
final class Installation implements AutoCloseable {
    static final int CAPACITY = 360;
    static final int SHARDS = 4;
    static final String[] AS_ADMIN = {"Authorization", "Bearer token"};

    private static final Pattern SHARD_NEWS = Pattern.compile("[Ss]hard (\\d+) (holds|is handed|will be|fails)");

    /** Vert.x reports this of a process that was frozen in the middle of a task. */
    private static final Pattern BLOCKED_THREAD = Pattern.compile("Thread blocked\\R(\tat .*+\\R)*+");

    /** Those that are meant to be running. */
    final List<Service> brokers = new CopyOnWriteArrayList<>();

    final List<Service> managers = new CopyOnWriteArrayList<>();
    final EchoResources resources = new EchoResources();
    final Path settings;

    private final TestRedisGroup redis;
    private final List<Service> everStarted = new ArrayList<>();

    Installation(TestRedisGroup redis, int brokerCount) throws IOException {
        this.redis = redis;
        String access = Http.JSON.writeValueAsString(
                redis.settingsWith(Map.of("timeout", "500ms", "shards", Integer.toString(SHARDS))));
        settings = Files.writeString(Files.createTempFile(Path.of("target"), "faults-", ".yaml"), """
                longpole:
                  admin-token: token
                  redis: %s
                  cache: {capacity: %d entries, near-cache: 0s}
                  resources:
                %s""".formatted(
                        access, CAPACITY, resources.settings()));
        managers.add(start("manager"));
        for (int i = 0; i < brokerCount; i++) {
            brokers.add(start("broker"));
        }
        everStarted.forEach(Service::awaitReady);
    }

    /**
     * Causes a fault under load, and asserts that every request to a live broker got the full and right results, that the
     * store was never more than a tenth over its capacity, and that once quiet its books are true.
     */
    void survives(Consumer<Load> fault) {
        survives("", fault);
    }

    /** The parameters go with every search. */
    void survives(String parameters, Consumer<Load> fault) {
        var peak = new LongAccumulator(Math::max, 0);
        ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
        var watching = watcher.scheduleWithFixedDelay(() -> sample(peak), 0, 100, TimeUnit.MILLISECONDS);
        try (Load load = load(parameters)) {
            awaitFull();
            fault.accept(load);

            // It has recovered once it fills, hits and evicts again.
            awaitFull();
            load.awaitMore(20, "a=hit");
            load.awaitMore(40, "a=miss");
            assertThat(watching.isDone()).as("the watcher has failed").isFalse();
        } finally {
            watcher.shutdownNow();
        }
        assertThat(peak.get()).as("the most entries at any time").isBetween(CAPACITY * 9L / 10, CAPACITY * 11L / 10);
        assertThat(awaitTrueBooks().entries()).isLessThanOrEqualTo(CAPACITY);
    }

    Load load(String parameters) {
        return new Load(() -> List.copyOf(brokers), parameters);
    }

    private void sample(LongAccumulator peak) {
        try {
            peak.accumulate(entries());
        } catch (JedisException e) {
            // This Redis is the fault, for now.
        }
    }

    private void awaitFull() {
        patiently().until(this::entries, entries -> entries > CAPACITY * 0.95);
    }

    /** Waits until every shard has a manager, and the admin API and the counters agree with the keys. */
    Audit awaitTrueBooks() {
        patiently().untilAsserted(() -> {
            Audit audit = Audit.of(redis);
            JsonNode status = status();
            assertThat(audit.discrepancies()).isEmpty();
            assertThat(status.path("entries").asLong(-1))
                    .as("entries in %s", status)
                    .isEqualTo(audit.entries());
            assertThat(status.path("bytes").asLong()).isEqualTo(audit.bytes());
            assertThat(status.path("managed_shards")).isEqualTo(status.path("shards"));
            assertThat(audit.entries())
                    .isLessThanOrEqualTo(
                            Long.parseLong(status.path("capacity").asText().replace(" entries", "")));
        });
        return Audit.of(redis);
    }

    long entries() {
        return Audit.of(redis).entries();
    }

    JsonNode status() {
        return managers.get(0).http().get("/api/cache", AS_ADMIN).json();
    }

    /** The shards that a manager holds, by its log. */
    static Set<Integer> shardsOf(Service manager) {
        var lastNews = new HashMap<Integer, String>();
        SHARD_NEWS
                .matcher(manager.program().err())
                .results()
                .forEach(news -> lastNews.put(Integer.valueOf(news.group(1)), news.group(2)));
        return lastNews.keySet().stream()
                .filter(shard -> lastNews.get(shard).equals("holds"))
                .collect(toSet());
    }

    /** Waits until the managers, from the oldest on, hold so many shards each and none of them twice. */
    void awaitDivision(Integer... counts) {
        patiently().untilAsserted(() -> {
            List<Set<Integer>> held =
                    managers.stream().map(Installation::shardsOf).toList();
            assertThat(held).map(Set::size).containsExactly(counts);
            assertThat(held.stream().flatMap(Set::stream)).doesNotHaveDuplicates();
        });
    }

    Service addManager() {
        Service manager = start("manager").awaitReady();
        managers.add(manager);
        return manager;
    }

    void addBroker() {
        brokers.add(start("broker").awaitReady());
    }

    void kill(Service service) {
        forget(service).program().process.destroyForcibly().onExit().join();
    }

    /** Sends SIGTERM, and waits for the end. */
    void stop(Service service) {
        // Process.destroy would also close its input, which a supervised service takes for a second signal.
        forget(service).program().process.toHandle().destroy();
        service.program().exitStatus();
    }

    private Service forget(Service service) {
        brokers.remove(service);
        managers.remove(service);
        return service;
    }

    private Service start(String name) {
        Service service = Service.start(name, settings, Map.of());
        everStarted.add(service);
        return service;
    }

    static ConditionFactory patiently() {
        return await().atMost(Program.PATIENCE);
    }

    @Override
    public void close() {
        everStarted.forEach(this::kill);
        resources.close();
        assertThat(everStarted)
                .allSatisfy(service -> assertThat(
                                BLOCKED_THREAD.matcher(service.program().err()).replaceAll(""))
                        .doesNotContain(TestRedisGroup.PASSWORD)
                        .doesNotContain("\tat "));
    }
}
