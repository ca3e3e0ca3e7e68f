package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.longpole.store.TestRedis;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** How the commands and services start, refuse to start, and end. */
class StartIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @TempDir
    Path folder;

    private final int port = Program.freePorts();

    @Test
    void theDemoShowsASavingAndEvenAKillLeavesNothingListening() {
        try (Program demo = Program.longpole("demo", "--port", port).awaitOutput("Still serving")) {
            assertThat(demo.out())
                    .containsPattern("Latency, mean +[\\d,.]+ ms +[\\d,.]+ ms")
                    .containsPattern("Upstream calls +3,000 +[\\d,]+ +[4-9]\\d\\.\\d%")
                    .containsPattern("Errors +0 +0");
            int redisPort = URI.create(demo.out().replaceFirst("(?s).*(redis://\\S+).*", "$1"))
                    .getPort();

            Http manager = new Http(port + 1);
            String bearer = "Bearer " + demo.out().replaceFirst("(?s).*/#token=(\\S+).*", "$1");
            int soFar = manager.get("/api/shadows", "Authorization", bearer)
                    .json()
                    .get("requests")
                    .asInt();
            await("the link's token works, and traffic keeps flowing")
                    .atMost(Program.MAX_WAIT)
                    .until(() -> manager.get("/api/shadows", "Authorization", bearer)
                                    .json()
                                    .get("requests")
                                    .asInt()
                            > soFar + 20);

            demo.process.destroyForcibly();

            await().atMost(Program.MAX_WAIT)
                    .until(() ->
                            IntStream.of(port, port + 1, port + 2, redisPort).allMatch(Program::isFree));
        }
    }

    @Test
    void aBadSettingIsOneLineFromTheCommandAndFromEachService() throws IOException {
        Path settings = settings("cache: {capacity: lots}");
        String line = "longpole.yaml, line 2: longpole.cache.capacity: expected a size";

        assertRefuses(Program.longpole("up", "--config", settings, "--port", port), line);
        for (String service : List.of("broker", "manager", "mock")) {
            assertRefuses(Service.start(service, settings, Map.of()).program(), line);
        }
    }

    @Test
    void theManagerHasNoDefaultToken() throws IOException {
        assertRefuses(Service.start("manager", settings(""), Map.of()).program(), "longpole.admin-token");
    }

    @Test
    void aReshardNeedsNoToken() throws IOException {
        redis.call("HSET", "moved:{0}:state", "format", "1", "shards", "1");
        Path settings = Files.writeString(folder.resolve("reshard.yaml"), """
                longpole:
                  redis: {prefix: moved}
                  resources: {a: {type: mock, latency: {median: 1ms, p95: 2ms}}}
                """);

        try (Program reshard =
                Program.longpole("reshard", "--config", settings, "--redis", redis.url(), "--shards", 2)) {
            assertThat(reshard.exitStatus()).as(reshard.err()).isZero();
        }
        assertThat(redis.call("HGET", "moved:{0}:state", "shards")).hasToString("2");
    }

    @Test
    void aPortInUseIsOneLine() throws IOException {
        try (var taken = new ServerSocket(port + 1)) {
            assertRefuses(Program.longpole("up", "--port", port), "cannot use port " + (port + 1) + " for the manager");
        }
    }

    @Test
    void anUnusableRedisIsOneLineWithoutItsPassword() {
        String closed = "127.0.0.1:" + (port + 2);
        Program unreachable = Program.longpole("up", "--port", port, "--redis", "redis://:hunter2@" + closed);
        assertRefuses(unreachable, "cannot use Redis at " + closed + " (--redis)");
        assertThat(unreachable.err()).doesNotContain("hunter2");

        String wrongUser = redis.url().replace("//", "//nobody:hunter2@");
        assertRefuses(Program.longpole("up", "--port", port, "--redis", wrongUser), "WRONGPASS");
        assertRefuses(Program.longpole("up", "--port", port, "--redis", closed), "--redis: expected redis://");
    }

    @Test
    void aStoreOfAnotherShardCountIsOneLineAndStopsEverything() throws IOException {
        redis.call("HSET", "old:{0}:state", "format", "1", "shards", "8");

        assertRefuses(
                Program.longpole(
                        "up", "--config", settings("redis: {prefix: old}"), "--port", port, "--redis", redis.url()),
                "longpole.redis.shards is 1, but the store in Redis has 8");
        assertThat(IntStream.range(port, port + 3)).allMatch(Program::isFree);
    }

    @Test
    void twoSystemsOnOneRedisShareTheirEntries() throws IOException {
        Path settings = settings("redis: {timeout: 10s}");
        try (Program first = Program.longpole("up", "--config", settings, "--port", port, "--redis", redis.url());
                Program second =
                        Program.longpole("up", "--config", settings, "--port", port + 5, "--redis", redis.url())) {
            first.awaitOutput("Longpole is up");
            second.awaitOutput("Longpole is up");

            assertThat(new Http(port).search("shared", "").statuses()).isEqualTo("web=miss");
            assertThat(new Http(port + 5).search("shared", "").statuses()).isEqualTo("web=hit");
            // Otherwise it would begin to stop only once the second has ended.
            first.process.destroy();
        }
    }

    private Path settings(String more) throws IOException {
        return Files.writeString(
                folder.resolve("longpole.yaml"),
                "longpole:\n  " + more + "\n  resources: {web: {type: mock, wait: 30s}}\n");
    }

    private static void assertRefuses(Program program, String line) {
        assertThat(program.exitStatus()).as(program.err()).isEqualTo(2);
        assertThat(program.err().lines())
                .singleElement()
                .asString()
                .startsWith("longpole: ")
                .contains(line);
        assertThat(program.out()).isEmpty();
    }
}
