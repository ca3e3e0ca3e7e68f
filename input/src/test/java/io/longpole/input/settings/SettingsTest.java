package io.longpole.input.settings;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.core.latency.Distribution;
import io.longpole.core.latency.LatencyProfile.Draw;
import io.longpole.core.policy.Capacity;
import io.longpole.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    private static final String FILE = """
            longpole:
              admin-token: ${LONGPOLE_ADMIN_TOKEN}
              cache:
                policy: gpacs
                capacity: 64MB
                ttl: 2h
              resources:
                team-wiki:
                  type: json
                  url: "http://127.0.0.1:9000/find?q={query}&key=${KEY:hunter2}"
                  results: /items
                  fields:
                    url: "{/link}"
                  wait: 2s
                  timeout: 5s
                fake:
                  type: mock
                  latency: {median: 200ms, p95: 0.9s}
            """;

    @TempDir
    Path folder;

    @Test
    void defaultsFillWhatTheFileLeavesOut() throws IOException {
        Settings settings = load(FILE, Map.of());

        assertThat(settings.adminToken()).isEmpty();
        assertThat(settings.resourceNames()).containsExactly("team-wiki", "fake");
        assertThat(settings.cache().capacity()).isEqualTo(Capacity.bytes(64 << 20));
        assertThat(settings.cache().nearCache()).isEqualTo(Duration.ofSeconds(1));
        ResourceSettings fake = settings.resources().get(1);
        assertThat(List.of(fake.waitLimit(), fake.timeout(), fake.ttl()))
                .containsExactly(Duration.ofSeconds(3), Duration.ofSeconds(10), Duration.ofHours(2));
        assertThat(fake.mock().orElseThrow().latency().distribution()).isEqualTo(new Distribution.LogNormal(200, 900));
    }

    @Test
    void theEnvironmentOverridesAndAdds() throws IOException {
        Settings settings = load(
                FILE,
                Map.of(
                        "LONGPOLE_ADMIN_TOKEN",
                        "a$$b${c}",
                        "LONGPOLE_CACHE_NEAR_CACHE",
                        "0s",
                        "LONGPOLE_CACHE_SHADOWS",
                        "",
                        "LONGPOLE_CACHE_CAPACITY",
                        "100,000 entries",
                        "LONGPOLE_CACHE_SERVICE_HOST",
                        "set by Kubernetes",
                        "LONGPOLE_RESOURCES_TEAM_WIKI_WAIT",
                        "250ms",
                        "LONGPOLE_RESOURCES_FAKE_LATENCY",
                        "7ms",
                        "LONGPOLE_RESOURCES_ONE_MORE_TYPE",
                        "mock",
                        "KEY",
                        "$1"));

        assertThat(settings.adminToken()).contains(new Secret("a$$b${c}"));
        assertThat(settings.cache().nearCache()).isZero();
        assertThat(settings.cache().shadows()).contains("adaptive");
        assertThat(settings.cache().capacity()).isEqualTo(Capacity.entries(100_000));
        assertThat(settings.resourceNames()).containsExactly("team-wiki", "fake", "one-more");
        assertThat(settings.resources().get(0).waitLimit()).hasMillis(250);
        assertThat(settings.resources().get(0).api().url().text()).endsWith("key=$1");
        assertThat(settings.resources().get(1).mock().orElseThrow().latency().distribution())
                .isEqualTo(new Distribution.Fixed(7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            policy: gpacs    | polcy: gpacs        | line 4: longpole.cache.polcy: unknown setting; expected one of policy,
            policy: gpacs    | policy: best        | line 4: longpole.cache.policy:
            64MB             | 64                  | line 5: longpole.cache.capacity: expected a size such as 256MB
            64MB             | 10k                 | line 5: longpole.cache.capacity: expected a size
            64MB             | 1.5 entries         | line 5: longpole.cache.capacity: expected a size
            ttl: 2h          | ttl: 60             | line 6: longpole.cache.ttl: expected a time with its unit
            ttl: 2h          | ttl: -PT1S          | line 6: longpole.cache.ttl: expected a time from 1ms
            ttl: 2h          | policy: ql-lru      | line 6: longpole.cache.policy: is set twice
            ttl: 2h          | shadows: [lru2]     | line 6: longpole.cache.shadows:
            ttl: 2h          | k: 11               | line 6: longpole.cache.k: expected a number from 0 to 10
            ttl: 2h          | cost: {kind: blend} | line 6: longpole.cache.cost.money-per-second: goes together with
            ttl: 2h          | cost: {kind: money} | line 6: longpole.cache.cost.kind: money needs a resource with a fee
            ttl: 2h          | training: {rate: 1} | line 6: longpole.cache.training.log: is required
            policy: gpacs    | policy: static-fc   | line 4: longpole.cache.policy: static-fc needs a log
            policy: gpacs    | policy: infinite    | line 4: longpole.cache.policy: 'infinite' is a bound
            ttl: 2h          | ttl: [2h            | not valid YAML
            team-wiki:       | team wiki:          | line 8: longpole.resources.team wiki: expected a name
            fake:            | Team_Wiki:          | line 16: longpole.resources.Team_Wiki: differs from another
            type: json       | typ: json           | line 9: longpole.resources.team-wiki.typ: unknown setting
            type: json       | type: xml           | line 9: longpole.resources.team-wiki.type: expected one of json, mock
            {query}          | {q}                 | line 10: longpole.resources.team-wiki.url: write {query} in place of {q}
            {query}          | cats                | line 10: longpole.resources.team-wiki.url: must hold {query}
            127.0.0.1        | {query}.example     | line 10: longpole.resources.team-wiki.url: may hold placeholders only
            http:            | ftp:                | line 10: longpole.resources.team-wiki.url: expected an http://
            /find            | /my find            | line 10: longpole.resources.team-wiki.url: is not a URL
            ${KEY:hunter2}   | ${KEY}              | line 10: longpole.resources.team-wiki.url: the environment variable KEY
            results: /items  | results: items      | line 11: longpole.resources.team-wiki.results: expected a JSON Pointer
            results: /items  | ttl: 1h             | line 8: longpole.resources.team-wiki.results: is required
            "{/link}"        | {/link}             | line 13: longpole.resources.team-wiki.fields.url: expected a single value
            "{/link}"        | /link               | line 13: longpole.resources.team-wiki.fields.url: expected a template
            url: "{/link}"   | title: "{/name}"    | line 12: longpole.resources.team-wiki.fields.url: is required
            wait: 2s         | wait: 6s            | line 14: longpole.resources.team-wiki.wait: cannot be longer
            wait: 2s         | hang-rate: 1%       | line 14: longpole.resources.team-wiki.hang-rate: unknown setting
            p95: 0.9s        | p95: 1ms            | line 18: longpole.resources.fake.latency: median must be
            p95: 0.9s        | max: 1s             | line 18: longpole.resources.fake.latency.median: unknown setting
            """)
    void aBadSettingIsNamedWithItsLine(String good, String bad, String message) {
        assertThatThrownBy(() -> load(FILE.replace(good, bad), Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("settings.yaml")
                .hasMessageContaining(message)
                .hasMessageNotContainingAny("\n", "hunter2");
    }

    @Test
    void aBadVariableIsNamed() {
        assertThatThrownBy(() -> load(FILE, Map.of("LONGPOLE_CACHE_TTL", "soon")))
                .hasMessageStartingWith("LONGPOLE_CACHE_TTL: longpole.cache.ttl: expected a time");
        assertThatThrownBy(() -> load(FILE, Map.of("LONGPOLE_CACHE_CAPACTY", "1GB")))
                .hasMessage("environment variable LONGPOLE_CACHE_CAPACTY names no setting");
        assertThatThrownBy(() -> load(FILE, Map.of("LONGPOLE_REDIS_URI", "redis://cache")))
                .hasMessageContaining("LONGPOLE_REDIS_URI");
    }

    @Test
    void secretsDoNotPrint() throws IOException {
        Settings settings =
                load(FILE, Map.of("LONGPOLE_ADMIN_TOKEN", "hunter2", "LONGPOLE_REDIS_URL", "redis://:hunter2@cache"));

        assertThat(settings.toString()).doesNotContain("hunter2");
        assertThat(settings.redis().address()).isEqualTo("cache:6379");
    }

    @Test
    void aFileSavedOnWindowsReadsTheSame() throws IOException {
        Path file = Files.writeString(folder.resolve("windows.yaml"), "\uFEFF" + FILE.replace("\n", "\r\n"), UTF_16LE);

        assertThat(Settings.load(Optional.of(file), Map.of())).isEqualTo(load(FILE, Map.of()));
    }

    @Test
    void noBreakSpacesFromAWebPageReadAsSpaces() throws IOException {
        String pasted = FILE.replace("  ", "\u00a0\u00a0").replace("capacity: 64MB", "capacity:\u00a064\u00a0MB");

        assertThat(load(pasted, Map.of())).isEqualTo(load(FILE, Map.of()));
    }

    @Test
    void samplesComeFromAFileBesideTheSettingsAndAnchorsAreMerged() throws IOException {
        Files.writeString(folder.resolve("times.tsv"), "resource\tlatency_ms\nweb\t100\nweb\t300\nnews\t50\n");

        Settings settings = load("""
                longpole:
                  resources:
                    a: &a
                      type: mock
                      latency: {samples: times.tsv, of: web, scale: 0.1}
                    b:
                      <<: *a
                      latency-draw: per-call
                """, Map.of());

        var latency = settings.resources().get(1).mock().orElseThrow().latency();
        assertThat(latency.distribution()).isEqualTo(new Distribution.Samples(List.of(10.0, 30.0)));
        assertThat(latency.draw()).isEqualTo(Draw.PER_CALL);
    }

    @Test
    void aRequestToTheMockCannotReadFilesOrTheEnvironment() {
        assertThat(MockBehavior.parse("{\"error-rate\": \"5%\"}").errorRate()).isEqualTo(0.05);
        assertThatThrownBy(() -> MockBehavior.parse("{\"latency\": {\"samples\": \"pom.xml\"}}"))
                .hasMessageContaining("only the settings file may name a file");
        assertThatThrownBy(() -> MockBehavior.parse("{\"latency\": \"${PATH}\"}"))
                .hasMessageContaining("PATH is not set");
    }

    private Settings load(String yaml, Map<String, String> environment) throws IOException {
        return Settings.load(Optional.of(Files.writeString(folder.resolve("settings.yaml"), yaml)), environment);
    }
}
