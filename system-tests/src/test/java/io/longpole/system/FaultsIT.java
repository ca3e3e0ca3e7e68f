package io.longpole.system;

import static io.longpole.system.Installation.CAPACITY;
import static io.longpole.system.Installation.SHARDS;
import static io.longpole.system.Installation.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.longpole.input.settings.RedisSettings;
import io.longpole.store.CacheStore;
import io.longpole.store.Shards;
import io.longpole.store.TestRedis;
import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import io.longpole.store.redis.RedisClient;
import io.vertx.core.Vertx;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URLDecoder;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** Two brokers and a manager on one Redis. Each case leaves as many running as it found. */
class FaultsIT {
    private static final int STREAM_LENGTH = 100_000;

    private static TestRedisGroup group;
    private static TestRedisProcess redis;
    private static Installation system;

    @BeforeAll
    static void start() throws IOException {
        group = TestRedisGroup.standalone();
        redis = group.servers().get(0);
        system = new Installation(group);
    }

    @AfterAll
    static void stop() {
        redis.close();
        system.close();
    }

    /** So that one failed case does not fail the rest. */
    @BeforeEach
    void mendWhatAFailureLeft() {
        if (!redis.isAlive()) {
            redis.start();
        }
        redis.resume();
        freeRedis();
        system.managers.removeIf(manager -> !manager.program().process.isAlive());
        system.managers.stream().skip(1).forEach(system::stop);
        if (system.managers.isEmpty()) {
            system.addManager();
        }
    }

    @Test
    void aKilledManagerIsReplaced() {
        system.survives(load -> {
            system.kill(system.managers.get(0));
            overfill(load);

            system.addManager();
            system.awaitDivision(SHARDS);
        });
    }

    @Test
    void aManagerFrozenPastItsLeasesDoesNoHarmWhenItResumes() {
        system.survives(load -> {
            Service frozen = system.managers.get(0);
            TestRedisProcess.signal(frozen.program().process, "STOP");
            Service successor = system.addManager();
            patiently().until(() -> Installation.shardsHeldBy(successor) == SHARDS);
            load.awaitMore(50, "a=miss");

            TestRedisProcess.signal(frozen.program().process, "CONT");

            system.awaitDivision(2, 2);
            load.awaitMore(50, "a=miss");
        });
    }

    @Test
    void managersDivideTheShardsAndHandThemOver() {
        system.survives(load -> {
            Service first = system.managers.get(0);
            Service second = system.addManager();
            system.awaitDivision(2, 2);
            system.addManager();
            system.awaitDivision(2, 1, 1);

            List<String> before = leases();
            system.stop(first);
            assertThat(leases())
                    .as("the leases that are left once the first manager has given up its two")
                    .filteredOn(before::contains)
                    .hasSizeLessThanOrEqualTo(SHARDS - 2);
            system.awaitDivision(2, 2);

            system.kill(second);
            system.awaitDivision(SHARDS);
        });
    }

    @Test
    void withNoManagerTheStreamOverflowsAndANewOneStillCatchesUp() {
        system.survives(load -> {
            stopDuringAnAdminRequest(system.managers.get(0));
            overfill(load);
            int shard = reportHits(STREAM_LENGTH + 2_000);
            load.awaitMore(50, "a=.*");
            assertThat(redis.<Long>ask(admin -> admin.xlen("lp:{" + shard + "}:events")))
                    .isBetween((long) STREAM_LENGTH, STREAM_LENGTH + 1_000L);

            system.addManager();
            patiently().until(() -> redis.ask(admin -> admin.xlen("lp:{" + shard + "}:events")) < 1_000);
        });
    }

    @Test
    void brokersStayReadyAndAnswerWhileRedisIsDead() {
        system.survives(load -> {
            redis.kill();
            load.awaitMore(100, "a=miss");
            assertBrokersReady();

            redis.start();
        });
    }

    @Test
    void brokersStayReadyAndAnswerWhileRedisIsFrozen() {
        system.survives(load -> {
            redis.freeze();
            load.awaitMore(200, "a=miss");
            assertBrokersReady();

            redis.resume();
        });
    }

    @Test
    void aFlushedRedisFillsAgain() {
        system.survives(load -> redis.ask(Jedis::flushAll));
    }

    @Test
    void aFullRedisStillGivesHits() {
        system.survives(load -> {
            fillRedis();
            patiently()
                    .until(() -> redis.ask(admin -> admin.info("errorstats")).matches("(?s).*errorstat_(OOM|ERR).*"));
            load.awaitMore(50, "a=miss");
            load.awaitMore(20, "a=hit");

            freeRedis();
        });
    }

    @Test
    void aManagerStartedAgainstAFullRedisEvicts() {
        system.survives(load -> {
            system.stop(system.managers.get(0));
            overfill(load);
            fillRedis();

            system.addManager();

            patiently().until(() -> system.entries() <= CAPACITY);
            freeRedis();
        });
    }

    @Test
    void aKilledBrokerCostsTheOthersNothingAndANewOneStartsWithoutRedis() {
        system.survives(load -> {
            system.kill(system.brokers.get(0));
            load.awaitMore(100, "a=.*");

            redis.kill();
            system.addBroker();
            load.awaitMore(20, "a=miss");
            redis.start();
        });
    }

    @Test
    void theBrokersRestartOneByOne() {
        system.survives(load -> {
            for (Service broker : List.copyOf(system.brokers)) {
                system.stop(broker);
                system.addBroker();
                load.awaitMore(20, "a=hit");
            }
        });
    }

    @Test
    void aCorruptEntryIsNeverServed() {
        system.survives(load -> {
            Iterator<String> keys = redis.ask(admin -> admin.keys("lp:*:q:*")).iterator();
            for (List<String> damage : List.of(
                    List.of("HSET", "b:a", "not JSON"),
                    List.of("HSET", "b:a", "[[\"https://results.example/\", \"cut sh"),
                    List.of("HSET", "b:a", "[7, {}]"),
                    List.of("HSET", "b:a", "[[\"https://results.example/\",\"changed\",\"\",\"\",\"\"]]0badc0de"),
                    List.of("HSET", "h:a", "not a header"),
                    List.of("HDEL", "h:a"),
                    List.of("HDEL", "b:a"),
                    List.of("SET", "not a hash"),
                    List.of("DEL"))) {
                load.askEveryBroker(corruptOneOf(keys, damage));
            }
        });
    }

    @Test
    void aHungResourceCostsOnlyItsOwnResults() {
        system.survives("&engines=a,b,c," + EchoResources.MOODY, load -> {
            load.awaitMore(5, "moody=(miss|hit)");
            system.resources.hang(true);
            load.awaitMore(5, "moody=timeout");
            load.awaitMore(50, "moody=(timeout|suspended)");
            system.resources.hang(false);
        });
    }

    /** Waits until the brokers have used the room over the capacity, and gives them the time to go past it. */
    private static void overfill(Load load) {
        patiently().until(() -> system.entries() > CAPACITY * 1.05);
        load.awaitMore(50, "a=miss");
    }

    private static void assertBrokersReady() {
        assertThat(system.brokers)
                .allSatisfy(broker -> assertThat(List.of("/q/health/ready", "/q/health/live", "/healthz"))
                        .allMatch(path -> broker.http().get(path).status() == 200));
    }

    private static void fillRedis() {
        redis.ask(admin -> admin.setrange("ballast", 32 << 20, "."));
        redis.ask(admin -> admin.configSet("maxmemory", "24mb"));
        redis.ask(Jedis::configResetStat);
    }

    private static void freeRedis() {
        redis.ask(admin -> admin.configSet("maxmemory", "0") + admin.del("ballast"));
    }

    private static List<String> leases() {
        return IntStream.range(0, SHARDS)
                .mapToObj(shard -> redis.<String>ask(admin -> admin.get("lp:{" + shard + "}:lease")))
                .toList();
    }

    /** Runs a command on the first query that still has an entry of "a", and returns that query's text. */
    private static String corruptOneOf(Iterator<String> keys, List<String> command) {
        String script = """
                if redis.call('HEXISTS', KEYS[1], 'b:a') == 1 then
                  local description = redis.call('HGET', KEYS[1], 'query')
                  redis.call(ARGV[1], KEYS[1], unpack(ARGV, 2))
                  return description
                end""";
        Object description = null;
        while (description == null) {
            description = redis.ask(admin -> admin.eval(script, List.of(keys.next()), command));
        }
        return URLDecoder.decode(description.toString().substring("q=".length()), UTF_8);
    }

    /** Reports as a broker would, only much faster than requests could. Returns the shard that heard of them. */
    private static int reportHits(int count) {
        RedisSettings settings = TestRedis.settings(group.settingsWith(Map.of("shards", Integer.toString(SHARDS))));
        var hit = new RequestReport(
                new QueryKey("popular", Map.of()), System.currentTimeMillis(), List.of("a"), List.of());
        Vertx vertx = Vertx.vertx();
        try (var client = new RedisClient(vertx, settings.access(), Program.MAX_WAIT)) {
            var store = new CacheStore(new Shards(client, settings), Capacity.entries(CAPACITY));
            for (int sent = 0; sent < count; sent += 1_000) {
                store.report(Collections.nCopies(1_000, hit)).await().atMost(Program.MAX_WAIT);
            }
            return store.shardOf(hit.key().id());
        } finally {
            vertx.close();
        }
    }

    /** The request's body is sent only once the manager has begun to stop, and must still be answered. */
    private static void stopDuringAnAdminRequest(Service manager) {
        String body = "{\"policy\": \"gpacs\"}";
        try (var socket =
                new Socket(InetAddress.getLoopbackAddress(), manager.http().port())) {
            var replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            socket.getOutputStream()
                    .write(String.join(
                                    "\r\n",
                                    "PATCH /api/cache HTTP/1.1",
                                    "Host: localhost",
                                    String.join(": ", Installation.AS_ADMIN),
                                    "Content-Length: " + body.length(),
                                    "Expect: 100-continue",
                                    "\r\n")
                            .getBytes(UTF_8));
            assertThat(replies.readLine()).contains("100");
            manager.program().process.toHandle().destroy();
            // A manager that is stopping still answers, but keeps no connection open.
            patiently().until(() -> manager.http().get("/q/health/live").header("Connection"), "close"::equals);

            socket.getOutputStream().write(body.getBytes(UTF_8));

            assertThat(replies.lines().filter(line -> line.startsWith("HTTP")).findFirst())
                    .contains("HTTP/1.1 200 OK");
        } catch (IOException e) {
            throw new AssertionError(e);
        }
        system.stop(manager);
    }
}
