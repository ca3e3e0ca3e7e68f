package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** deploy/compose.yaml, used with Compose 2 as docs/deploy.md says. */
@Tag("slow")
class ComposeIT {
    private static final String TOKEN = "a-token";
    private static final Duration MAX_WAIT = Duration.ofMinutes(10);

    private static List<String> command;

    private final int port = Program.freePorts();

    @BeforeAll
    static void findTools() {
        Images.build();
        // The plugin is never older than Compose 2, but a docker-compose on the PATH may be.
        boolean isPlugin = Program.run(Map.of(), "docker", "compose", "version").exitStatus() == 0;
        command = isPlugin
                ? List.of("docker", "compose")
                : List.of(ServerPackages.require("docker-compose")
                        .resolve("bin/docker-compose")
                        .toString());
    }

    @Test
    void theWholeSystemStartsAndCachesAReplayAcrossARestartOfRedis() {
        try {
            compose(TOKEN, "up", "--detach").output(MAX_WAIT);

            String replay = compose(TOKEN, "run", "--rm", "-T", "replay").output(MAX_WAIT);

            assertThat(replay).containsPattern("Requests +200").containsPattern("Errors +0");
            assertThat(new Http(port).search("red shoes", "").json().path("results"))
                    .isNotEmpty();
            Http.Reply cache = new Http(port + 1).get("/api/cache", "Authorization", "Bearer " + TOKEN);
            assertThat(cache.json().path("entries").asInt()).isPositive();

            compose(TOKEN, "restart", "redis").output(MAX_WAIT);
            Installation.patiently()
                    .until(() -> new Http(port + 1)
                                    .get("/api/cache", "Authorization", "Bearer " + TOKEN)
                                    .json()
                                    .path("entries")
                                    .asInt()
                            >= cache.json().path("entries").asInt());
        } finally {
            compose(TOKEN, "down", "--volumes", "--timeout", "0").output(MAX_WAIT);
        }
    }

    @Test
    void thereIsNoDefaultToken() {
        Program refused = compose("", "config");

        assertThat(refused.exitStatus()).isNotZero();
        assertThat(refused.err()).contains("the admin API needs a token");
    }

    private Program compose(String token, String... arguments) {
        var environment = new HashMap<>(Images.environment());
        environment.put(
                "COMPOSE_FILE",
                Program.HOME.resolve("deploy/compose.yaml").normalize().toString());
        environment.put("COMPOSE_PROJECT_NAME", "longpole-test-" + port);
        environment.put("BROKER_PORT", Integer.toString(port));
        environment.put("MANAGER_PORT", Integer.toString(port + 1));
        environment.put("REQUESTS", "200");
        environment.put("LONGPOLE_ADMIN_TOKEN", token);
        var words = new ArrayList<>(command);
        words.addAll(List.of(arguments));
        return new Program(words, environment);
    }
}
