package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the services and the command do when Redis refuses them. */
class RedisAccessIT {
    @AutoClose
    private final TestRedisGroup redis = TestRedisGroup.standalone();

    private final TestRedisProcess server = redis.servers().get(0);

    @TempDir
    Path folder;

    @Test
    void aManagerIsNotReadyWhileItsLoginIsRefusedButABrokerIs() throws IOException {
        Path settings = settings(Map.of("password", "hunter2"));
        try (Service manager = Service.start("manager", settings, Map.of());
                Service broker = Service.start("broker", settings, Map.of())) {
            broker.awaitReady();
            patiently()
                    .ignoreException(UncheckedIOException.class)
                    .until(() -> manager.http().get("/q/health/ready").text().contains("\"UP\""));

            assertThat(manager.http().get("/q/health/ready").status()).isEqualTo(503);
            assertThat(manager.http().get("/q/health/live").status()).isEqualTo(200);
            assertThat(manager.program().err()).contains("WRONGPASS").doesNotContain("hunter2");

            server.ask(admin -> admin.aclSetUser("longpole", ">hunter2"));
            manager.awaitReady();

            server.ask(admin -> admin.aclSetUser("longpole", "-@scripting"));
            patiently().until(() -> manager.http().get("/q/health/ready").status() == 503);

            // An outage must not take the dashboard away, nor hold up a rollout.
            server.kill();
            manager.awaitReady();
        }
    }

    @Test
    void upSaysThatACertificateIsWanted() throws IOException {
        assertUpRefuses(Map.of("cert-file", "", "key-file", ""), "set longpole.redis.cert-file and key-file");
    }

    @Test
    void upDoesNotWaitForAManagerThatLacksARight() throws IOException {
        assertUpRefuses(Map.of("prefix", "not-ours"), "it refuses the manager");
    }

    private void assertUpRefuses(Map<String, String> changes, String reason) throws IOException {
        try (Program up = Program.longpole("up", "--config", settings(changes), "--port", Program.freePorts())) {
            assertThat(up.exitStatus()).as(up.err()).isEqualTo(2);
            assertThat(up.err()).contains(reason);
        }
    }

    private Path settings(Map<String, String> changes) throws IOException {
        return Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  admin-token: token
                  redis: %s
                  resources: {docs: {type: solr, url: "http://127.0.0.1:%d/solr/docs"}}
                """.formatted(
                        Http.JSON.writeValueAsString(redis.settingsWith(changes)), Program.freePorts()));
    }
}
