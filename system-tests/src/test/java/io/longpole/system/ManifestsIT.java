package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

/** Every overlay in k8s/, rendered and checked as far as is possible without a cluster. */
class ManifestsIT {
    private static final Path OVERLAYS = Path.of("../k8s/overlays");

    /** What docs/deploy.md tells users to put in the Secret longpole-secrets. */
    private static final Map<String, String> SECRETS =
            Map.of("REDIS_PASSWORD", "a-password", "KEY_SECRET", "0123456789abcdef".repeat(4), "DOCS_KEY", "a-key");

    private static final Map<Path, String> rendered = new HashMap<>();
    private static ManifestSchemas schemas;

    @BeforeAll
    static void findTools() throws IOException {
        Prerequisite.require(Prerequisite.onPath("kubectl").isPresent(), "kubectl");
        schemas = ManifestSchemas.install();
    }

    static List<Path> overlays() throws IOException {
        try (Stream<Path> folders = Files.list(OVERLAYS)) {
            return folders.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void anOverlayFitsTheSchemas(Path overlay) throws IOException {
        assertThat(schemas.faultsOf(objectsOf(overlay))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "readinessProbe:    | readynessProbe:     | readynessProbe",
                "maxReplicas: 2     | ''                  | maxReplicas",
                "memory: 768Mi      | memory: 768MB       | memory",
                "protocol: UDP      | protocol: udp       | protocol",
                "replicas: 1        | replicas: one       | replicas",
                "autoscaling/v2     | autoscaling/v2beta9 | v2beta9"
            })
    void aMistakeDoesNot(String right, String wrong, String named) throws IOException {
        String mistaken = render(OVERLAYS.resolve("demo")).replace(right, wrong);

        assertThat(schemas.faultsOf(parse(mistaken))).anyMatch(fault -> fault.contains(named));
    }

    @Test
    void theServiceMonitorFitsTheSchemasAndNamesAPortOfTheServices() throws IOException {
        Path overlay = Files.createDirectories(Path.of("target/monitored"));
        Files.writeString(overlay.resolve("kustomization.yaml"), """
                resources: [../../../k8s/overlays/production]
                components: [../../../k8s/components/service-monitor]
                """);
        List<JsonNode> objects = objectsOf(overlay);

        assertThat(schemas.faultsOf(objects)).isEmpty();
        JsonNode port = named(objects, "ServiceMonitor", "longpole").at("/spec/endpoints/0/port");
        assertThat(ofKind(objects, "Service").map(service -> service.at("/spec/ports/0/name")))
                .containsExactly(port, port);
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void theServicesAcceptAnOverlaysSettings(Path overlay, @TempDir Path folder) throws IOException {
        List<JsonNode> objects = objectsOf(overlay);
        for (String service : List.of("longpole-broker", "longpole-manager")) {
            JsonNode pod = named(objects, "Deployment", service).at("/spec/template/spec");
            String file = dataOf(objects, pod.at("/volumes/0/configMap")).get("longpole.yaml");
            var environment = new HashMap<>(SECRETS);
            environment.putAll(dataOf(objects, pod.at("/containers/0/envFrom/0/configMapRef")));

            Settings settings =
                    Settings.load(Optional.of(Files.writeString(folder.resolve("longpole.yaml"), file)), environment);

            assertThat(settings.redis().address()).doesNotContain("127.0.0.1");
            assertThat(settings.adminToken()).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void noOverlayHoldsASecret(Path overlay) {
        assertThat(ofKind(objectsOf(overlay), "Secret"))
                .allMatch(secret -> secret.path("data").isEmpty() && !secret.has("stringData"));
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void everyPodIsConfinedAndLimited(Path overlay) {
        assertThat(podsOf(objectsOf(overlay))).isNotEmpty().allSatisfy(pod -> {
            // The network policies select by this label.
            assertThat(mapOf(pod.at("/metadata/labels"))).contains(entry("app.kubernetes.io/name", "longpole"));
            assertThat(pod.at("/spec/securityContext/runAsNonRoot").asBoolean()).isTrue();
            assertThat(pod.at("/spec/containers")).allSatisfy(container -> {
                assertThat(mapOf(container.path("securityContext")))
                        .contains(entry("readOnlyRootFilesystem", "true"), entry("allowPrivilegeEscalation", "false"));
                assertThat(mapOf(container.at("/resources/limits"))).containsKeys("cpu", "memory");
            });
        });
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void everyServiceLeadsToAPortOfAPod(Path overlay) {
        List<JsonNode> objects = objectsOf(overlay);
        assertThat(ofKind(objects, "Service")).isNotEmpty().allSatisfy(service -> {
            var selector = mapOf(service.at("/spec/selector")).entrySet();
            assertThat(podsOf(objects))
                    .filteredOn(
                            pod -> mapOf(pod.at("/metadata/labels")).entrySet().containsAll(selector))
                    .singleElement()
                    .extracting(pod -> pod.at("/spec/containers/0/ports/0/name"))
                    .isEqualTo(service.at("/spec/ports/0/targetPort"));
        });
    }

    private static List<JsonNode> objectsOf(Path overlay) {
        return parse(render(overlay));
    }

    private static String render(Path overlay) {
        // Some builds of kubectl first ask the current cluster for its version, and a test has no business there.
        String nowhere = "--server=http://127.0.0.1:" + Program.freePorts();
        return rendered.computeIfAbsent(
                overlay,
                folder -> Program.run(Map.of(), "kubectl", "kustomize", nowhere, folder)
                        .output());
    }

    private static List<JsonNode> parse(String yaml) {
        return StreamSupport.stream(new Yaml().loadAll(yaml).spliterator(), false)
                .<JsonNode>map(Http.JSON::valueToTree)
                .toList();
    }

    private static Stream<JsonNode> ofKind(List<JsonNode> objects, String kind) {
        return objects.stream().filter(object -> object.path("kind").asText().equals(kind));
    }

    private static JsonNode named(List<JsonNode> objects, String kind, String name) {
        return ofKind(objects, kind)
                .filter(object -> object.at("/metadata/name").asText().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("there is no " + kind + " " + name));
    }

    private static List<JsonNode> podsOf(List<JsonNode> objects) {
        return objects.stream()
                .map(object -> object.at("/spec/template"))
                .filter(JsonNode::isObject)
                .toList();
    }

    private static Map<String, String> dataOf(List<JsonNode> objects, JsonNode reference) {
        return mapOf(
                named(objects, "ConfigMap", reference.path("name").asText()).path("data"));
    }

    private static Map<String, String> mapOf(JsonNode object) {
        var map = new HashMap<String, String>();
        object.forEachEntry((key, value) -> map.put(key, value.asText()));
        return map;
    }
}
