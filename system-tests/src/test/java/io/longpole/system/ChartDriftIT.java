package io.longpole.system;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The chart and k8s/ describe the same objects, field for field. Change both, or this fails. */
class ChartDriftIT {
    private static final Path K8S = Path.of("../k8s");

    /** What the base leaves to an overlay, and the one default in which the chart differs. */
    private static final String LIKE_THE_BASE = """
            existingSecrets: [longpole-secrets]
            adminToken: {existingSecret: longpole-admin}
            redis: {url: "redis://redis.example"}
            broker: {autoscaling: {enabled: true}}
            """;

    private static final List<String> HELMS_LABELS = List.of(
            "app.kubernetes.io/instance", "app.kubernetes.io/version", "app.kubernetes.io/managed-by", "helm.sh/chart");

    @Test
    void theChartHasTheObjectsOfTheBaseAndNoOthers() throws IOException {
        Map<String, JsonNode> expected = comparable(Manifests.parse(String.join(
                "---\n",
                Manifests.kustomize(K8S.resolve("base")),
                Files.readString(K8S.resolve("overlays/production/egress.yaml")),
                Files.readString(K8S.resolve("components/service-monitor/service-monitor.yaml")))));

        Map<String, JsonNode> actual = comparable(Chart.render(LIKE_THE_BASE + """
                settings: "longpole: {}"
                serviceMonitor: {enabled: true}
                """));

        assertThat(actual.keySet())
                .filteredOn(name -> !expected.containsKey(name))
                .containsExactlyInAnyOrder(
                        "ConfigMap longpole-settings", "ConfigMap longpole-environment", "Pod longpole-test");
        assertThat(actual).containsAllEntriesOf(expected);
    }

    @Test
    void theChartsMockIsTheDemos() throws IOException {
        Manifests demo = Manifests.parse(Files.readString(K8S.resolve("overlays/demo/mock.yaml")));

        assertThat(comparable(Chart.render(LIKE_THE_BASE)))
                .containsAllEntriesOf(comparable(demo))
                .containsKey("Deployment longpole-mock");
    }

    @Test
    void theChartsDefaultSettingsAreTheDemos() {
        Manifests demo = Manifests.ofKustomization(K8S.resolve("overlays/demo"));

        assertThat(Chart.render("").filesOf("longpole-broker")).isEqualTo(demo.filesOf("longpole-broker"));
    }

    /** The objects by kind and name, without what only tells one release from another. */
    private static Map<String, JsonNode> comparable(Manifests manifests) {
        return manifests.objects().stream()
                .collect(toMap(
                        object -> object.path("kind").asText() + " "
                                + object.at("/metadata/name").asText(),
                        ChartDriftIT::withoutRelease));
    }

    private static JsonNode withoutRelease(JsonNode object) {
        ObjectNode copy = object.deepCopy();
        copy.withObject("/metadata").remove("namespace");
        // The chart labels every object, but only a Service's labels are selected by anything.
        if (!copy.path("kind").asText().equals("Service")) {
            copy.withObject("/metadata").remove("labels");
        }
        for (String label : HELMS_LABELS) {
            copy.findParents(label).forEach(labels -> ((ObjectNode) labels).remove(label));
        }
        // Kustomize restarts the pods by a hash in the ConfigMap's name.
        if (copy.at("/spec/template/metadata") instanceof ObjectNode pod
                && pod.get("annotations") instanceof ObjectNode annotations) {
            annotations.remove("checksum/settings");
            if (annotations.isEmpty()) {
                pod.remove("annotations");
            }
        }
        return copy;
    }
}
