package io.longpole.system;

import static io.longpole.system.Manifests.mapOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the chart's values do. {@code .ci/cluster-test} installs it. */
class ChartIT {
    private static final String BROKER = "longpole-broker";

    @Test
    void itPassesHelmsLinter() {
        assertThat(Manifests.helm("lint", "--strict", Chart.FOLDER).output()).contains("0 chart(s) failed");
    }

    @Test
    void itHasTheProjectsVersion() {
        String version = System.getProperty("longpole.version");

        assertThat(Manifests.helm("show", "chart", Chart.FOLDER).output().lines())
                .contains("version: " + version, "appVersion: " + version);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{{ .Release.Name }} {{query}} ${KEY} $(HOME) <no value>",
                "  indented\n---\nkind: Secret\n\n\n",
                "quotes \" ' \\ # tab\t return\r\n é 検索 🔎",
                "1000000",
                "no"
            })
    void textStaysText(String text) throws IOException {
        Manifests chart = Chart.render(Http.JSON.writeValueAsString(
                Map.of("settings", text, "files", Map.of("1e3", text), "env", Map.of("NO", text))));

        assertThat(chart.filesOf(BROKER)).containsOnly(entry("longpole.yaml", text), entry("1e3", text));
        assertThat(chart.environmentOf(BROKER)).containsEntry("NO", text);
        assertThat(chart.ofKind("ConfigMap").flatMap(map -> map.path("data").valueStream()))
                .allMatch(JsonNode::isTextual);
    }

    @Test
    void everyExampleReachesThePodsAsItWasWritten() throws IOException {
        for (Path example : ExampleSettingsTest.examples()) {
            Program helm = Chart.template(
                    "longpole", "redis: {url: 'redis://redis.example'}", "--set-file", "settings=" + example);

            assertThat(Manifests.parse(helm.output()).filesOf(BROKER))
                    .containsEntry("longpole.yaml", Files.readString(example));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"settings: other", "files: {ca.pem: other}", "env: {A: other}", "redis: {mode: standalone}"})
    void aChangeOfWhatTheServicesReadRestartsThem(String change) {
        Manifests before = Chart.render("");
        Manifests after = Chart.render(change);

        assertThat(List.of(BROKER, "longpole-manager"))
                .allSatisfy(service -> assertThat(after.podOf(service)).isNotEqualTo(before.podOf(service)));
    }

    @Test
    void anUpgradeThatChangesNothingRestartsNothing() {
        assertThat(Chart.render("").pods()).isEqualTo(Chart.render("").pods());
    }

    @Test
    void withYourOwnSettingsRedisAndSecretsItAddsNoneOfItsOwn(@TempDir Path folder) throws IOException {
        Manifests chart = Chart.render("""
                settings: "longpole: {resources: {papers: {type: arxiv}}}"
                adminToken: {existingSecret: admin, key: a}
                redis: {url: "rediss://one:6379,rediss://two:6379", mode: cluster, password: {existingSecret: redis, key: b}}
                """);

        assertThat(chart.ofKind("Secret")).isEmpty();
        assertThat(chart.pods())
                .extracting(pod -> pod.at("/spec/containers/0/name").asText())
                .containsExactlyInAnyOrder("broker", "manager", "test");
        assertThat(chart.podOf("longpole-manager").findValues("secretKeyRef"))
                .extracting(Manifests::mapOf)
                .containsExactly(Map.of("name", "admin", "key", "a"), Map.of("name", "redis", "key", "b"));
        assertThat(chart.settingsOf(BROKER, Map.of(), folder).redis().address()).isEqualTo("one:6379, two:6379");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            resources: {a: {type: arxiv}, b: {type: mock}}           | true
            resources: {b: {type: mock, url: "http://mine"}}         | false
            mock-url: "http://mine", resources: {b: {type: mock}}    | false
            """)
    void theMockServiceRunsWhenTheSettingsNeedIt(String settings, boolean isNeeded) {
        Manifests chart = Chart.render("settings: 'longpole: {" + settings + "}'");

        assertThat(chart.environmentOf(BROKER).containsKey("LONGPOLE_MOCK_URL")).isEqualTo(isNeeded);
        assertThat(chart.ofKind("Deployment")).hasSize(isNeeded ? 3 : 2);
    }

    @Test
    void theServicesMayReachYourRedisOnThePortsOfItsUrl() {
        Manifests chart =
                Chart.render("redis: {url: 'rediss://[fd00::1:2]:6380/1,rediss://two:6379,rediss://three:7000'}");

        assertThat(chart.named("NetworkPolicy", "longpole-external-redis").findValuesAsText("port"))
                .containsExactlyInAnyOrder("6379", "26379", "6380", "7000");
    }

    @Test
    void byDefaultItMakesUpEverySecretThatAPodNeeds() {
        Manifests chart = Chart.render("");

        assertThat(chart.pods().stream().flatMap(pod -> pod.findValues("secretKeyRef").stream()))
                .isNotEmpty()
                .allSatisfy(reference -> assertThat(mapOf(
                                chart.named("Secret", reference.path("name").asText())
                                        .path("data")))
                        .containsKey(reference.path("key").asText()));
        assertThat(chart.named("Secret", "longpole-admin"))
                .isNotEqualTo(Chart.render("").named("Secret", "longpole-admin"));
    }

    @Test
    void nativeImagesHaveATagOfTheirOwn() {
        Manifests chart = Chart.render("image: {prefix: registry.example/lp, tag: '1.0', native: true}");

        assertThat(chart.podOf(BROKER).at("/spec/containers/0/image").asText())
                .isEqualTo("registry.example/lp-broker:1.0-native");
    }

    @Test
    void onlyTheIngressThatIsAskedForIsMade() {
        assertThat(Chart.render("").ofKind("Ingress")).isEmpty();
        assertThat(Chart.render("ingress: {enabled: true}").ofKind("Ingress"))
                .singleElement()
                .extracting(ingress -> ingress.findValue("service").path("name").asText())
                .isEqualTo(BROKER);
    }

    @Test
    void anEmptyListOpensNothing() {
        Manifests chart = Chart.render("networkPolicy: {clients: [], admins: [], resourcePorts: []}");

        assertThat(chart.ofKind("NetworkPolicy")).containsExactly(chart.named("NetworkPolicy", "longpole"));
    }

    @Test
    void twoReleasesSelectNoneOfEachOthersPods() {
        Manifests first = Chart.render("");
        Manifests second = Manifests.parse(Chart.template("a".repeat(53), "").output());

        assertThat(first.ofKind("Service"))
                .isNotEmpty()
                .allMatch(service ->
                        second.podsSelectedBy(service.at("/spec/selector")).isEmpty());
        assertThat(second.objects())
                .allMatch(object -> object.at("/metadata/name").asText().length() <= 63);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            broker: {replica: 3}                                      | replica
            broker: {replicas: many}                                  | replicas
            broker: {resources: {limits: {memory: 768MB}}}            | memory
            broker: {autoscaling: {enabled: true, maxReplicas: 1}}    | minReplicas is over maxReplicas
            image: {tag: 1.10}                                        | tag
            env: {LIMIT: 1000000}                                     | LIMIT
            settings: {longpole: {}}                                  | settings
            files: {longpole.yaml: text}                              | give that as settings
            redis: {url: 'redis.example:6379'}                        | url
            redis: {url: 'redis://:hunter2@redis.example'}            | redis.password.existingSecret
            redis: {mode: cluster}                                    | set redis.url
            settings: "longpole: {redis: {url: 'redis://mine'}}"      | the settings name a Redis
            settings: "longpole: {redis: {mode: cluster}}"            | the settings name a Redis
            settings: "longpole: {redis: {user: mine}}"               | the settings name a Redis
            test: {apiKeyVariable: KEY}                               | existingSecrets is empty
            """)
    void badValuesAreRefusedByName(String values, String cause) {
        assertRefused(values, cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"resources: {paid: {budget: 5/day}}", "search: {clients: {paid: {budget: 5/day}}}"})
    void aBudgetNeedsARedisThatPersists(String section) {
        String settings = "settings: 'longpole: {" + section + "}'\n";

        assertRefused(settings + "redis: {bundled: {persistence: {enabled: false}}}", "paid has a budget");
        assertThat(Chart.render(settings).named("StatefulSet", "longpole-redis").at("/spec/volumeClaimTemplates"))
                .hasSize(1);
    }

    private static void assertRefused(String values, String cause) {
        Program helm = Chart.template("longpole", values);

        assertThat(helm.exitStatus()).isNotZero();
        assertThat(helm.err()).contains(cause);
    }
}
