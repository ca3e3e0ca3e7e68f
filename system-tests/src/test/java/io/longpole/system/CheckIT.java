package io.longpole.system;

import static io.longpole.store.TestRedisGroup.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.client.WireMock;
import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The warnings of {@code longpole check}, and its report on Redis. {@code StoreProbeTest} has each cause of a failure. */
class CheckIT {
    private static Upstream upstream;
    private static TestRedisGroup redis;

    @TempDir
    private Path folder;

    @BeforeAll
    static void start() {
        redis = TestRedisGroup.standalone();
        upstream = new Upstream();
        upstream.answer("empty", WireMock.okJson("{\"items\": []}"));
        upstream.answer("marked", Upstream.titled("Rods &amp; reels"));
    }

    @AfterAll
    static void stop() {
        upstream.close();
        redis.close();
    }

    @Test
    void aWarningStandsOutInTheTableAndIsNoFailure() throws IOException {
        try (Program check = check(Map.of(), "table", "plain", "empty", "marked")) {
            assertThat(check.output())
                    .containsPattern("plain: ok, 2 results in \\d+ ms\n  url ")
                    .containsPattern("empty: ok, 0 results in \\d+ ms\n  WARNING    It found nothing")
                    .containsPattern("marked: ok, 1 result in \\d+ ms\n  WARNING    .*set html: \\[title]\n")
                    .endsWith("3 ok, 0 failed, 0 skipped. 2 warnings.\n")
                    .doesNotContain("Redis");
        }
    }

    @Test
    void jsonHasTheWarningsAndAUsableRedisWhichStaysEmpty() throws IOException {
        try (Program check = check(redis.settings(), "json", "plain", "empty", "marked")) {
            JsonNode report = check.json();

            assertThat(report.get("resources"))
                    .map(resource -> resource.get("status").asText() + " "
                            + resource.get("warnings").size())
                    .containsExactly("ok 0", "ok 1", "ok 1");
            assertThat(report.get("redis"))
                    .isEqualTo(Http.JSON.valueToTree(Map.of("address", address(), "status", "ok")));
            assertThat(server().<Long>ask(admin -> admin.dbSize())).isZero();
        }
    }

    @Test
    void aWrongPasswordFailsTheCheckAndIsNotShown() throws IOException {
        try (Program check = check(redis.settingsWith(Map.of("password", "hunter22")), "table", "plain")) {
            assertThat(check.exitStatus()).isEqualTo(1);
            assertThat(check.err()).isEmpty();
            assertThat(check.out())
                    .containsSubsequence("plain: ok", "Redis: failed: ", address(), "WRONGPASS")
                    .endsWith("Redis cannot be used.\n")
                    .doesNotContain("hunter22", PASSWORD);
        }
    }

    @Test
    void withCsvWhatFitsNoRowGoesToStandardError() throws IOException {
        try (Program check = check(redis.settingsWith(Map.of("ca-file", "")), "csv", "empty")) {
            assertThat(check.exitStatus()).isEqualTo(1);
            assertThat(check.out()).matches("name,status,results,took_ms\nempty,ok,0,\\d+\n");
            assertThat(check.err())
                    .hasLineCount(2)
                    .containsSubsequence("warning: empty: It found nothing", "longpole: Redis", "cert");
        }
    }

    private Program check(Map<String, String> redisSettings, String format, String... resources) throws IOException {
        var yaml = new StringBuilder(
                "longpole:\n  redis: " + Http.JSON.writeValueAsString(redisSettings) + "\n  resources:\n");
        List.of(resources).forEach(name -> yaml.append(upstream.settings(name, "wait: 1m")));
        return Program.longpole(
                "check", "--config", Files.writeString(folder.resolve("longpole.yaml"), yaml), "--format", format);
    }

    private static TestRedisProcess server() {
        return redis.servers().get(0);
    }

    private static String address() {
        return "127.0.0.1:" + server().port();
    }
}
