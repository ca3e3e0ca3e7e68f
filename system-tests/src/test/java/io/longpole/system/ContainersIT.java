package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.getRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.urlPathEqualTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.github.dockerjava.api.model.Capability;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.WireMock;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.BindMode;
import org.testcontainers.containers.Container.ExecResult;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.lifecycle.Startables;
import org.testcontainers.utility.DockerImageName;
import org.testcontainers.utility.MountableFile;

/** The broker's and the manager's images with Redis and WireMock, all of which find each other by name. */
@Tag("slow")
class ContainersIT {
    private static final String TOKEN = "a-token";
    private static final int CAPACITY = 20;
    private static final String SETTINGS = """
            longpole:
              redis: {url: "redis://redis:6379", timeout: 10s}
              cache: {capacity: %d entries, near-cache: 0s, policy: ql-lru}
              resources:
                docs:
                  type: json
                  url: "http://docs:8080/find?q={query}"
                  results: /items
                  fields: {url: "{/link}"}
                  wait: 30s
                  timeout: 30s
            """.formatted(CAPACITY);

    private static Network network;
    private static List<Box> boxes = List.of();
    private static Box broker;
    private static Box manager;
    private static WireMock docs;

    private static final class Box extends GenericContainer<Box> {
        Box(String image, int port) {
            super(DockerImageName.parse(image));
            withNetwork(network).withExposedPorts(port);
        }

        Http http() {
            return new Http(getFirstMappedPort());
        }
    }

    @BeforeAll
    static void start() throws IOException, URISyntaxException {
        Images.build();
        network = Network.newNetwork();
        Box redis = new Box(Images.REDIS, 6379)
                .withNetworkAliases("redis")
                .withCommand("redis-server", "--protected-mode", "no", "--save", "")
                .waitingFor(Wait.forLogMessage(".*Ready to accept connections.*", 1));
        Box wireMock = wireMock().withNetworkAliases("docs");
        broker = service("broker", 8080);
        manager = service("manager", 8081).withEnv("LONGPOLE_ADMIN_TOKEN", TOKEN);
        boxes = List.of(broker, manager, wireMock, redis);
        redis.start();
        Startables.deepStart(boxes).join();

        docs = new WireMock("127.0.0.1", wireMock.getFirstMappedPort());
        docs.register(get(urlPathEqualTo("/find"))
                .willReturn(okJson("{\"items\": [{\"link\": \"https://docs.example/found\"}]}")));
    }

    @AfterAll
    static void stop() {
        boxes.forEach(Box::stop);
        if (network != null) {
            network.close();
        }
    }

    @Test
    void anEntryOutlivesTheBrokerThatStoredIt() throws IOException {
        try (Box first = service("broker", 8080)) {
            first.start();
            assertThat(first.http().search("größe", "").statuses()).isEqualTo("docs=miss");

            var docker = first.getDockerClient();
            docker.stopContainerCmd(first.getContainerId()).withTimeout(120).exec();
            assertThat(first.getCurrentContainerInfo().getState().getExitCodeLong())
                    .as("it ends on SIGTERM, and need not be killed")
                    .isIn(0L, 143L);
        }

        Http.Reply hit = broker.http().search("größe", "");

        assertThat(hit.statuses()).isEqualTo("docs=hit");
        assertThat(broker.getLogs()).doesNotContain("uncompressed");
        assertThat(hit.json().at("/results/0/url").asText()).isEqualTo("https://docs.example/found");
        docs.verifyThat(1, getRequestedFor(urlPathEqualTo("/find")).withQueryParam("q", equalTo("größe")));
    }

    @Test
    void aBrokerThatCannotLoadZstandardSaysSoAndStillCaches() throws IOException {
        try (Box confined = service("broker", 8080).withTmpFs(Map.of("/tmp", "noexec"))) {
            confined.start();

            assertThat(confined.http().search("plain", "").statuses()).isEqualTo("docs=miss");

            assertThat(broker.http().search("plain", "").statuses()).isEqualTo("docs=hit");
            assertThat(confined.getLogs()).contains("Entries are stored uncompressed");
        }
    }

    @Test
    void theManagerEvictsDownToTheCapacity() {
        IntStream.range(0, 3 * CAPACITY).forEach(query -> broker.http().search("filler " + query, ""));

        await().atMost(Program.MAX_WAIT)
                .untilAsserted(() -> assertThat(manager.http()
                                .get("/api/cache", "Authorization", "Bearer " + TOKEN)
                                .json()
                                .path("entries")
                                .asInt())
                        .isEqualTo(CAPACITY));
    }

    @Test
    void noServiceIsRootOrCanChangeItsFiles() throws IOException, InterruptedException {
        for (Box service : List.of(broker, manager)) {
            assertThat(service.execInContainer("id", "-u").getStdout()).isEqualTo("10001\n");
            ExecResult write = service.execInContainer("touch", "/opt/longpole/new");
            assertThat(write.getStderr()).contains("Read-only file system");
        }
    }

    /** Confined as the manifests confine it, and ready when the image's own health check says so. */
    private static Box service(String name, int port) throws IOException {
        Path settings = Files.writeString(Files.createTempFile(Path.of("target"), "settings-", ".yaml"), SETTINGS);
        Files.setPosixFilePermissions(settings, PosixFilePermissions.fromString("rw-r--r--"));
        return new Box(Images.of(name), port)
                .withFileSystemBind(
                        settings.toAbsolutePath().toString(), "/etc/longpole/longpole.yaml", BindMode.READ_ONLY)
                .withTmpFs(Map.of("/tmp", "exec"))
                .withEnv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
                .withCreateContainerCmdModifier(create ->
                        create.getHostConfig().withReadonlyRootfs(true).withCapDrop(Capability.ALL))
                .waitingFor(Wait.forHealthcheck().withStartupTimeout(Program.MAX_WAIT));
    }

    /** From the jar on the class path, which spares an image and keeps client and server at one version. */
    private static Box wireMock() throws URISyntaxException {
        Path jar = Path.of(WireMockServer.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        return new Box(Images.JAVA, 8080)
                .withCopyFileToContainer(MountableFile.forHostPath(jar), "/opt/wiremock.jar")
                .withCommand("java", "-XX:TieredStopAtLevel=1", "-jar", "/opt/wiremock.jar")
                .waitingFor(Wait.forHttp("/__admin/health").withStartupTimeout(Program.MAX_WAIT));
    }
}
