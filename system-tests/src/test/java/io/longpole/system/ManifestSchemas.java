package io.longpole.system;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.batch.v1.CronJob;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Checks Kubernetes objects without a cluster. It takes two libraries: fabric8's classes know which fields exist, and
 * the schemas of kubernetes-models know which are required and what values they take.
 */
final class ManifestSchemas {
    private static final Path SOURCES = Path.of("src/test/node/manifests");
    private static final Path INSTALLED = Path.of("target/node/manifests");

    private static final Map<String, Class<?>> KINDS = Stream.<Class<?>>of(
                    ConfigMap.class,
                    CronJob.class,
                    Deployment.class,
                    HorizontalPodAutoscaler.class,
                    Ingress.class,
                    Job.class,
                    Namespace.class,
                    NetworkPolicy.class,
                    Pod.class,
                    PodDisruptionBudget.class,
                    Secret.class,
                    io.fabric8.kubernetes.api.model.Service.class,
                    ServiceMonitor.class,
                    StatefulSet.class)
            .collect(Collectors.toMap(Class::getSimpleName, kind -> kind));

    private static final ObjectMapper WITHOUT_UNKNOWN_FIELDS = new ObjectMapper()
            .setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            });

    private ManifestSchemas() {}

    static ManifestSchemas install() throws IOException {
        Prerequisite.require(Prerequisite.onPath("npm").isPresent(), "Node.js and npm");
        Files.createDirectories(INSTALLED);
        for (String file : List.of("package.json", "validate.js")) {
            Files.copy(SOURCES.resolve(file), INSTALLED.resolve(file), StandardCopyOption.REPLACE_EXISTING);
        }
        Program.run(Map.of(), "npm", "install", "--prefix", INSTALLED, "--ignore-scripts", "--no-audit", "--no-fund")
                .output(Duration.ofMinutes(10));
        return new ManifestSchemas();
    }

    List<String> faultsOf(List<JsonNode> objects) throws IOException {
        var faults = new ArrayList<String>();
        for (JsonNode object : objects) {
            try {
                WITHOUT_UNKNOWN_FIELDS.treeToValue(
                        object, KINDS.get(object.get("kind").asText()));
            } catch (JsonMappingException e) {
                faults.add(object.at("/metadata/name").asText() + ": " + e.getOriginalMessage());
            }
        }
        Path file = Files.createTempFile(INSTALLED, "objects-", ".json");
        Http.JSON.writeValue(file.toFile(), objects);
        Program.run(Map.of(), "node", INSTALLED.resolve("validate.js"), file)
                .output()
                .lines()
                .forEach(faults::add);
        return faults;
    }
}
