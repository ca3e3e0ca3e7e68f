package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A Redis that dies just after it has accepted a connection. */
class ResetConnectionIT {
    private static final int RESETS = 10;

    @Test
    void aBrokerLogsNoErrorForIt(@TempDir Path folder) throws IOException {
        try (var redis = new ServerSocket(0, RESETS, InetAddress.getLoopbackAddress())) {
            redis.setSoTimeout((int) Program.MAX_WAIT.toMillis());
            Path settings = Files.writeString(folder.resolve("longpole.yaml"), """
                    longpole:
                      redis: {url: "redis://127.0.0.1:%d"}
                      resources: {web: {type: mock}}
                    """.formatted(redis.getLocalPort()));
            try (Service broker = Service.start("broker", settings, Map.of())) {
                for (int reset = 0; reset < RESETS; reset++) {
                    try (Socket connection = redis.accept()) {
                        int unused = connection.getInputStream().read();
                        connection.setSoLinger(true, 0);
                    }
                }

                assertThat(broker.awaitReady().program().err()).contains("WARN").doesNotContain("ERROR");
            }
        }
    }
}
