package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code longpole up} with a folder for its data, and on another address. */
class UpDataIT {
    @TempDir
    Path folder;

    @Test
    void theCacheAndTheSpendOutliveARestart() throws IOException {
        try (var upstream = new Upstream()) {
            Path settings = Files.writeString(
                    folder.resolve("longpole.yaml"),
                    "longpole:\n  redis: {timeout: 10s}\n  resources:\n"
                            + upstream.settings("paid", "wait: 30s, fee: 1, budget: 1/month"));
            Path data = folder.resolve("new folder/data");
            int port = Program.freePorts();
            try (Program up = Program.longpole("up", "--config", settings, "--port", port, "--data", data)
                    .awaitOutput("Longpole is up")) {
                assertThat(new Http(port).search("first", "").statuses()).isEqualTo("paid=miss");
                assertThat(up.err()).doesNotContain("warning");

                Program twin =
                        Program.longpole("up", "--config", settings, "--port", Program.freePorts(), "--data", data);
                assertThat(twin.exitStatus()).isEqualTo(2);
                assertThat(twin.err()).contains("in use");
            }

            // An address that Linux routes to loopback, and on which the default does not listen.
            try (Program up = Program.longpole(
                            "up", "--config", settings, "--port", port, "--data", data, "--host", "127.0.0.2")
                    .awaitOutput("Longpole is up")) {
                assertThat(up.out()).contains("http://127.0.0.2:" + port);
                assertThat(statusAt(port, "first")).isEqualTo("hit");
                assertThat(statusAt(port, "second")).isEqualTo("skipped");
            }
            assertThat(upstream.calls()).hasSize(1);
        }
    }

    private static String statusAt(int port, String query) throws IOException {
        try (InputStream reply = URI.create("http://127.0.0.2:" + port + "/search?format=json&q=" + query)
                .toURL()
                .openStream()) {
            return Http.JSON.readTree(reply).at("/resources/0/status").asText();
        }
    }
}
