package io.longpole.system;

import static java.util.function.Predicate.not;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedisGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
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
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Brokers and managers on one Redis, and the three promises that they keep under every fault.
 *
 * <p>One of the two brokers has the default near cache and Redis timeout. The other is tuned: it has no near cache, so that each
 * of its replies shows the state of Redis, and a longer timeout, so that a busy machine does not pass for a fault.
 */
final class Installation implements AutoCloseable {
    static final int CAPACITY = 360;
    static final int SHARDS = 4;
    static final String[] AS_ADMIN = {"Authorization", "Bearer token"};

    /** Vert.x reports this of a process that was frozen in the middle of a task. */
    private static final Pattern BLOCKED_THREAD = Pattern.compile("Thread blocked\\R(\tat .*+\\R)*+");

    /** Those that are meant to be running. */
    final List<Service> brokers = new CopyOnWriteArrayList<>();

    final List<Service> managers = new CopyOnWriteArrayList<>();
    final EchoResources resources = new EchoResources();
    final Path settings;

    private final TestRedisGroup redis;
    private final Path defaultSettings;
    private final List<Service> everStarted = new ArrayList<>();
    private final Set<Service> withDefaults = new HashSet<>();

    Installation(TestRedisGroup redis) throws IOException {
        this.redis = redis;
        String shards = Integer.toString(SHARDS);
        settings = writeSettings(Map.of("shards", shards, "timeout", "500ms"), ", near-cache: 0s");
        defaultSettings = writeSettings(Map.of("shards", shards), "");
        managers.add(start("manager", settings));
        brokers.add(startBroker());
        brokers.add(startBroker());
        everStarted.forEach(Service::awaitReady);
    }

    private Path writeSettings(Map<String, String> redisSettings, String moreOfCache) throws IOException {
        String access = Http.JSON.writeValueAsString(redis.settingsWith(redisSettings));
        return Files.writeString(Files.createTempFile(Path.of("target"), "faults-", ".yaml"), """
                longpole:
                  admin-token: token
                  redis: %s
                  cache: {capacity: %d entries%s}
                  resources:
                %s""".formatted(
                        access, CAPACITY, moreOfCache, resources.settings()));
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
        return awaitTrueBooks(redis, managers.get(0));
    }

    static Audit awaitTrueBooks(TestRedisGroup redis, Service manager) {
        patiently().untilAsserted(() -> {
            Audit audit = Audit.of(redis);
            JsonNode status = statusAt(manager);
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
        return statusAt(managers.get(0));
    }

    private static JsonNode statusAt(Service manager) {
        return manager.http().get("/api/cache", AS_ADMIN).json();
    }

    static int shardsHeldBy(Service manager) {
        return (int) manager.http().metric("longpole_shards_held");
    }

    /** Waits until the managers, from the oldest on, hold so many shards each, and every shard has a lease. */
    void awaitDivision(Integer... counts) {
        patiently().untilAsserted(() -> {
            assertThat(managers).map(Installation::shardsHeldBy).containsExactly(counts);
            assertThat(status().path("managed_shards").asInt())
                    .isEqualTo(Stream.of(counts).mapToInt(Integer::intValue).sum());
        });
    }

    Service tunedBroker() {
        return brokers.stream().filter(not(withDefaults::contains)).findFirst().orElseThrow();
    }

    Service addManager() {
        Service manager = start("manager", settings).awaitReady();
        managers.add(manager);
        return manager;
    }

    void addBroker() {
        brokers.add(startBroker().awaitReady());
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

    /** It gets the defaults unless a live broker has them, so a replacement is of the kind that was lost. */
    private Service startBroker() {
        if (brokers.stream().anyMatch(withDefaults::contains)) {
            return start("broker", settings);
        }
        Service broker = start("broker", defaultSettings);
        withDefaults.add(broker);
        return broker;
    }

    private Service start(String name, Path file) {
        Service service = Service.start(name, file, Map.of());
        everStarted.add(service);
        return service;
    }

    static ConditionFactory patiently() {
        return await().atMost(Program.MAX_WAIT);
    }

    @Override
    public void close() {
        everStarted.forEach(this::kill);
        resources.close();
        assertCleanLogs(everStarted);
    }

    /** No fault is an excuse for a stack trace or a password in a log. */
    static void assertCleanLogs(List<Service> services) {
        assertThat(services)
                .allSatisfy(service -> assertThat(
                                BLOCKED_THREAD.matcher(service.program().err()).replaceAll(""))
                        .doesNotContain(TestRedisGroup.PASSWORD)
                        .doesNotContain("\tat "));
    }
}
