package io.longpole.system;

import static io.longpole.system.Manifests.mapOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.Quantity;
import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every overlay in k8s/ and the chart, rendered and checked as far as is possible without a cluster. */
class ManifestsIT {
    private static final Path OVERLAYS = Path.of("../k8s/overlays");

    /** What docs/deploy.md tells users to put in the Secret longpole-secrets. */
    private static final Map<String, String> SECRETS =
            Map.of("REDIS_PASSWORD", "a-password", "KEY_SECRET", "0123456789abcdef".repeat(4), "DOCS_KEY", "a-key");

    private static final String EVERY_OPTION = """
            existingSecrets: [keys]
            image: {native: true, pullPolicy: Always, pullSecrets: [registry]}
            broker:
              autoscaling: {enabled: true}
              service: {type: LoadBalancer, annotations: {a: b}}
              args: [-Xmx512m]
              extraEnv: [{name: A, value: "1"}]
              extraVolumes: [{name: tls, secret: {secretName: tls}}]
              extraVolumeMounts: [{name: tls, mountPath: /tls}]
              podAnnotations: {a: b}
              podLabels: {team: search}
              nodeSelector: {pool: search}
              tolerations: [{key: search, operator: Exists}]
              affinity: {podAntiAffinity: {requiredDuringSchedulingIgnoredDuringExecution: [{topologyKey: zone}]}}
              priorityClassName: high
            redis: {bundled: {persistence: {enabled: false}, podAnnotations: {a: b}, nodeSelector: {pool: data}}}
            ingress: {enabled: true, className: nginx, annotations: {a: b}, tls: [{secretName: tls}]}
            adminIngress: {enabled: true}
            networkPolicy: {extraEgress: [{ports: [{port: 4317}]}]}
            serviceMonitor: {enabled: true, labels: {release: prometheus}}
            test: {query: shoes, apiKeyVariable: KEY}
            """;

    private static ManifestSchemas schemas;

    @BeforeAll
    static void installSchemas() throws IOException {
        schemas = ManifestSchemas.install();
    }

    static List<Path> overlays() throws IOException {
        try (Stream<Path> folders = Files.list(OVERLAYS)) {
            return folders.sorted().toList();
        }
    }

    static Stream<Named<Manifests>> deployments() throws IOException {
        return Stream.concat(
                overlays().stream().map(overlay -> named(overlay.toString(), Manifests.ofKustomization(overlay))),
                Stream.of(
                        named("the chart", Chart.render("")),
                        named("the chart with every option", Chart.render(EVERY_OPTION))));
    }

    @ParameterizedTest
    @MethodSource("deployments")
    void theObjectsFitTheSchemas(Manifests manifests) throws IOException {
        assertThat(schemas.faultsOf(manifests.objects())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "readinessProbe:    | readynessProbe:     | readynessProbe",
                "maxReplicas: 3     | ''                  | maxReplicas",
                "memory: 768Mi      | memory: 768MB       | memory",
                "protocol: UDP      | protocol: udp       | protocol",
                "replicas: 1        | replicas: one       | replicas",
                "autoscaling/v2     | autoscaling/v2beta9 | v2beta9"
            })
    void aMistakeDoesNot(String right, String wrong, String named) throws IOException {
        String mistaken = Manifests.kustomize(OVERLAYS.resolve("demo")).replace(right, wrong);

        assertThat(schemas.faultsOf(Manifests.parse(mistaken).objects())).anyMatch(fault -> fault.contains(named));
    }

    @Test
    void theServiceMonitorFitsTheSchemasAndNamesAPortOfTheServices() throws IOException {
        Path overlay = Files.createDirectories(Path.of("target/monitored"));
        Files.writeString(overlay.resolve("kustomization.yaml"), """
                resources: [../../../k8s/overlays/production]
                components: [../../../k8s/components/service-monitor]
                """);
        Manifests manifests = Manifests.ofKustomization(overlay);

        assertThat(schemas.faultsOf(manifests.objects())).isEmpty();
        JsonNode port = manifests.named("ServiceMonitor", "longpole").at("/spec/endpoints/0/port");
        assertThat(manifests.ofKind("Service").map(service -> service.at("/spec/ports/0/name")))
                .containsExactly(port, port);
    }

    @ParameterizedTest
    @MethodSource("deployments")
    void theServicesAcceptTheSettings(Manifests manifests, @TempDir Path folder) throws IOException {
        for (String service : List.of("longpole-broker", "longpole-manager")) {
            Settings settings = manifests.settingsOf(service, SECRETS, folder);

            assertThat(settings.redis().address()).doesNotContain("127.0.0.1");
            assertThat(settings.adminToken()).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void noOverlayHoldsASecret(Path overlay) {
        assertThat(Manifests.ofKustomization(overlay).ofKind("Secret"))
                .allMatch(secret -> secret.path("data").isEmpty() && !secret.has("stringData"));
    }

    @ParameterizedTest
    @MethodSource("deployments")
    void everyPodIsConfinedAndLimited(Manifests manifests) {
        assertThat(manifests.pods()).isNotEmpty().allSatisfy(pod -> {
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
    @MethodSource("deployments")
    void everyServiceLeadsToAPortOfAPod(Manifests manifests) {
        assertThat(manifests.ofKind("Service"))
                .isNotEmpty()
                .allSatisfy(service -> assertThat(manifests.podsSelectedBy(service.at("/spec/selector")))
                        .singleElement()
                        .extracting(pod -> pod.at("/spec/containers/0/ports/0/name"))
                        .isEqualTo(service.at("/spec/ports/0/targetPort")));
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void anOverlayStartsWithTheAutoscalersMinimumOfBrokers(Path overlay) {
        Manifests manifests = Manifests.ofKustomization(overlay);
        JsonNode autoscaler = manifests.named("HorizontalPodAutoscaler", "longpole-broker");

        assertThat(manifests
                        .named("Deployment", "longpole-broker")
                        .at("/spec/replicas")
                        .asInt())
                .isEqualTo(autoscaler.at("/spec/minReplicas").asInt())
                .isGreaterThan(1);
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void noJobStaysToRefuseTheNextApply(Path overlay) {
        assertThat(Manifests.ofKustomization(overlay).ofKind("Job"))
                .allMatch(job -> job.at("/spec/ttlSecondsAfterFinished").isInt());
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void theManualGivesWhatAnOverlayRequests(Path overlay) throws IOException {
        Manifests manifests = Manifests.ofKustomization(overlay);
        String cells =
                "| %s | %s GiB |".formatted(requested(manifests, "cpu", 1), requested(manifests, "memory", 1L << 30));

        assertThat(Files.readAllLines(Path.of("../docs/deploy.md")))
                .filteredOn(line -> line.startsWith("| `overlays/" + overlay.getFileName() + "` |"))
                .singleElement()
                .asString()
                .contains(cells);
    }

    private static BigDecimal requested(Manifests manifests, String resource, long unit) {
        return Stream.concat(manifests.ofKind("Deployment"), manifests.ofKind("StatefulSet"))
                .map(workload -> Quantity.parse(workload.at("/spec/template/spec/containers/0/resources/requests")
                                .path(resource)
                                .asText())
                        .getNumericalAmount()
                        .multiply(workload.at("/spec/replicas").decimalValue()))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(BigDecimal.valueOf(unit), 1, RoundingMode.UP);
    }
}
