package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.store.TestRedis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class WarmUpIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @Test
    void aWarmUpSearchesBeforeTheBrokerIsReadyAndLeavesNoTrace(@TempDir Path folder) {
        try (ServiceRig rig = new ServiceRig(redis, folder, "timeout: 10s", "request-log: {file: requests.jsonl}")
                .resources("a", "fee: 1")) {
            Service broker =
                    rig.start("broker", Map.of("LONGPOLE_SEARCH_WARM_UP", "3s")).awaitReady();

            Matcher lookUps = Pattern.compile("cmdstat_hmget:calls=(\\d+)")
                    .matcher(redis.call("INFO", "commandstats").toString());
            // An executable has nothing to compile.
            assertThat(Service.IS_NATIVE || (lookUps.find() && Integer.parseInt(lookUps.group(1)) >= 8))
                    .isTrue();
            assertThat(rig.upstream.calls()).isEmpty();
            // The searches that the time limit found under way still hold their locks.
            Installation.patiently()
                    .untilAsserted(() -> assertThat(redis.call("KEYS", "*").toString())
                            .doesNotContainIgnoringCase("warmup")
                            .doesNotContain(":q:", "queries", "events"));
            assertThat(broker.http().metric("longpole_requests_seconds_count")).isZero();
            assertThat(broker.http().get("/q/metrics").text()).doesNotContainIgnoringCase("warmup");
            assertThat(folder.resolve("requests.jsonl")).isEmptyFile();
            assertThat(broker.program().err()).doesNotContain("WARN", "ERROR");
        }
    }

    @Test
    void theMockServiceListsNoCallOfItsWarmUp(@TempDir Path folder) throws IOException {
        Path settings = Files.writeString(folder.resolve("longpole.yaml"), "longpole: {resources: {a: {type: mock}}}");
        try (Service mock = Service.start("mock", settings, Map.of("LONGPOLE_SEARCH_WARM_UP", "1s"))) {
            Http http = mock.awaitReady().http();

            assertThat(Service.IS_NATIVE || http.metric("http_server_requests_seconds_count") > 0)
                    .isTrue();
            assertThat(http.get("/calls").text()).isEqualTo("{\"a\":0}");
            assertThat(mock.program().err()).doesNotContain("WARN", "ERROR");
        }
    }
}
