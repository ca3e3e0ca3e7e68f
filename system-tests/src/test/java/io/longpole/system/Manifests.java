package io.longpole.system;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.yaml.snakeyaml.Yaml;

/** Kubernetes objects, as Kustomize or Helm renders them. */
record Manifests(List<JsonNode> objects) {
    private static final Map<Path, String> rendered = new HashMap<>();

    static Manifests parse(String yaml) {
        return new Manifests(StreamSupport.stream(new Yaml().loadAll(yaml).spliterator(), false)
                .filter(Objects::nonNull)
                .<JsonNode>map(Http.JSON::valueToTree)
                .toList());
    }

    static Manifests ofKustomization(Path folder) {
        return parse(kustomize(folder));
    }

    static String kustomize(Path folder) {
        Path kubectl = program("kubernetes-client", "kubectl");
        // Some builds of kubectl first ask the current cluster for its version, and a test has no business there.
        String nowhere = "--server=http://127.0.0.1:" + Program.freePorts();
        return rendered.computeIfAbsent(
                folder,
                key -> Program.run(Map.of(), kubectl, "kustomize", nowhere, key).output());
    }

    static Program helm(Object... arguments) {
        return Program.run(Map.of("KUBECONFIG", "/dev/null"), program("kubernetes-helm", "helm"), arguments);
    }

    private static Path program(String condaPackage, String name) {
        return Prerequisite.onPath(name)
                .orElseGet(() -> ServerPackages.require(condaPackage, name)
                        .resolve("bin")
                        .resolve(name));
    }

    Stream<JsonNode> ofKind(String kind) {
        return objects.stream().filter(object -> object.path("kind").asText().equals(kind));
    }

    JsonNode named(String kind, String name) {
        return ofKind(kind)
                .filter(object -> object.at("/metadata/name").asText().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("there is no " + kind + " " + name));
    }

    /** The pods, and the templates of pods. */
    List<JsonNode> pods() {
        return objects.stream()
                .flatMap(object ->
                        Stream.of(object, object.at("/spec/template"), object.at("/spec/jobTemplate/spec/template")))
                .filter(pod -> pod.at("/spec/containers").isArray())
                .toList();
    }

    List<JsonNode> podsSelectedBy(JsonNode labels) {
        return pods().stream()
                .filter(pod -> mapOf(pod.at("/metadata/labels"))
                        .entrySet()
                        .containsAll(mapOf(labels).entrySet()))
                .toList();
    }

    JsonNode podOf(String deployment) {
        return named("Deployment", deployment).at("/spec/template");
    }

    /** The files that a Deployment's pods have in /etc/longpole. */
    Map<String, String> filesOf(String deployment) {
        return dataOf(podOf(deployment).at("/spec/volumes/0/configMap"));
    }

    /** The variables that a Deployment's pods take from their ConfigMap. */
    Map<String, String> environmentOf(String deployment) {
        return dataOf(podOf(deployment).at("/spec/containers/0/envFrom/0/configMapRef"));
    }

    /** Loads the settings as a Deployment's pods would, with these variables from Secrets. */
    Settings settingsOf(String deployment, Map<String, String> secrets, Path folder) throws IOException {
        var environment = new HashMap<>(secrets);
        environment.putAll(environmentOf(deployment));
        Path file = Files.writeString(
                folder.resolve("longpole.yaml"), filesOf(deployment).get("longpole.yaml"));
        return Settings.load(Optional.of(file), environment);
    }

    private Map<String, String> dataOf(JsonNode reference) {
        return mapOf(named("ConfigMap", reference.path("name").asText()).path("data"));
    }

    static Map<String, String> mapOf(JsonNode object) {
        var map = new HashMap<String, String>();
        object.forEachEntry((key, value) -> map.put(key, value.asText()));
        return map;
    }
}
