package io.longpole.system;

import static io.longpole.system.BrokerRig.KEY;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Unmodified clients of SearXNG, told nothing but a URL, search through a broker that wants a key. */
class NpmClientsIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final Path CLIENTS = Path.of("target", "npm-clients").toAbsolutePath();

    private static BrokerRig rig;

    @BeforeAll
    static void installAndStart(@TempDir Path folder) throws IOException, InterruptedException {
        Prerequisite.require(
                Prerequisite.onPath("node").isPresent()
                        && Prerequisite.onPath("npm").isPresent(),
                "node and npm on the PATH");
        Files.createDirectories(CLIENTS);
        for (String file : List.of("package.json", "langchain.js", "mcp.js")) {
            Files.copy(Path.of("src/test/resources/npm-clients", file), CLIENTS.resolve(file), REPLACE_EXISTING);
        }
        // Without --legacy-peer-deps, npm would fetch the SDKs of LangChain's other integrations too.
        try (var npm = new Program(
                List.of(
                        "npm",
                        "install",
                        "--prefix=" + CLIENTS,
                        "--ignore-scripts",
                        "--no-package-lock",
                        "--legacy-peer-deps",
                        "--omit=optional",
                        "--prefer-offline",
                        "--no-audit",
                        "--no-fund"),
                Map.of())) {
            rig = new BrokerRig(redis, folder, "search: {api-keys: " + KEY + "}");
            Prerequisite.require(
                    npm.process.waitFor(5, TimeUnit.MINUTES) && npm.exitStatus() == 0,
                    "the clients from npm: " + npm.err());
        }
        // The clients give up after five seconds, which a cold broker on a busy machine may need.
        rig.http.search("warm", "", "X-API-Key", KEY);
    }

    @AfterAll
    static void stop() {
        if (rig != null) {
            rig.close();
        }
    }

    @BeforeEach
    void forget() {
        rig.forget();
    }

    @Test
    void langChainSearchesWithTheKeyInItsBaseUrl() throws IOException {
        JsonNode results = run("langchain.js", rig.http.url() + "/key/" + KEY, "milk & tea");

        assertThat(results.findValuesAsText("link"))
                .containsExactly("https://shared.example/", "https://own.example/a", "https://own.example/b");
        assertThat(results.at("/1/snippet").asText()).isEqualTo("Text");
        assertThat(rig.upstream.requests().get(0).queryParameter("q").values()).containsExactly("milk & tea");
    }

    @Test
    void mcpSearxngSearchesAndReadsTheConfigWithTheKeyAsItsPassword() throws IOException {
        JsonNode tools = run("mcp.js", rig.http.url().replace("://", "://mcp:" + KEY + "@"), "tea");

        assertThat(tools.get("search").asText()).contains("Found by all", "https://own.example/news");
        assertThat(rig.upstream.requests()).map(call -> call.getUrl()).containsExactly("/news?q=tea&page=2&lang=de");
        assertThat(tools.at("/instance/engines/available/enabled"))
                .hasToString("[\"a\",\"b\",\"brief\",\"news\",\"private\"]");
        assertThat(tools.at("/suggestions/suggestions")).hasToString("[]");
    }

    private static JsonNode run(String script, String url, String query) throws IOException {
        try (var node = new Program(List.of("node", CLIENTS.resolve(script).toString(), url, query), Map.of())) {
            return node.json();
        }
    }
}
