package io.longpole.system;

import static io.longpole.system.BrokerRig.KEY;
import static io.longpole.system.NpmPackages.run;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unmodified clients, told nothing but a URL, search through a broker that wants a key. */
class NpmClientsIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static BrokerRig rig;

    @BeforeAll
    static void installAndStart(@TempDir Path folder) throws IOException, InterruptedException {
        NpmPackages.require();
        rig = new BrokerRig(redis, folder, "search: {api-keys: " + KEY + "}");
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

    @Test
    void everyAgentsClientSearchesAndAllShareOneCallToEachResource() throws IOException {
        JsonNode got = run("agents.js", rig.http.url(), KEY);

        List<String> own = List.of("https://own.example/a", "https://own.example/b");
        assertThat(got.get("tavily").findValuesAsText("url")).containsExactly("https://shared.example/", own.get(0));
        assertThat(got.at("/tavily/answer").isNull()).isTrue();
        assertThat(got.get("perplexity").findValuesAsText("url")).containsExactly("https://shared.example/");
        assertThat(List.of("langchain", "earlierMcp", "currentMcp"))
                .allSatisfy(client ->
                        assertThat(got.get(client).findValuesAsText("url")).isEqualTo(own));
        assertThat(got.findValuesAsText("version")).containsExactly("2025-11-25", "2026-07-28");
        assertThat(got.get("errors"))
                .map(JsonNode::asText)
                .satisfiesExactly(
                        error -> assertThat(error).startsWith("a valid API key is required"),
                        error -> assertThat(error).contains("serves only Tavily's /search"),
                        error -> assertThat(error).startsWith("401").contains("a valid API key is required"));
        assertThat(rig.upstream.calls()).containsExactly("a", "b");
    }

    @Test
    void mcpsJavaClientSearches() {
        var transport = HttpClientStreamableHttpTransport.builder(rig.http.url())
                .endpoint("/key/" + KEY + "/mcp")
                .build();
        try (McpSyncClient client =
                McpClient.sync(transport).enableCallToolSchemaCaching(true).build()) {
            client.initialize();

            assertThat(client.listTools().tools()).map(McpSchema.Tool::name).containsExactly("search");
            McpSchema.CallToolResult result = client.callTool(McpSchema.CallToolRequest.builder("search")
                    .arguments(Map.of("query", "tea", "count", 1))
                    .build());
            assertThat(((McpSchema.TextContent) result.content().get(0)).text())
                    .isEqualTo("1. Found by all\n   https://shared.example/");
        }
    }

    /** The suite's other scenarios, and so many checks of these, need resources, prompts, or tools of its own design. */
    @ParameterizedTest
    @CsvSource({
        "server-initialize, 2025-11-25, 0",
        "ping, 2025-11-25, 0",
        "tools-list, 2025-11-25, 0",
        "dns-rebinding-protection, 2025-11-25, 0",
        "tools-list, 2026-07-28, 0",
        "server-stateless, 2026-07-28, 4",
        "http-header-validation, 2026-07-28, 0",
        "caching, 2026-07-28, 3"
    })
    void mcpsConformanceSuitePasses(String scenario, String version, int notServed) {
        try (Program suite = Program.run(
                Map.of(),
                NpmPackages.node(),
                NpmPackages.FOLDER.resolve("node_modules/@modelcontextprotocol/conformance/dist/index.js"),
                "server",
                "--url=" + rig.http.url() + "/key/" + KEY + "/mcp",
                "--scenario=" + scenario,
                "--spec-version=" + version)) {
            suite.exitStatus();
            List<String> errors = suite.out()
                    .lines()
                    .map(String::strip)
                    .filter(line -> line.startsWith("Error: "))
                    .toList();

            assertThat(suite.out())
                    .as(suite.err())
                    .containsPattern("Passed: [1-9]")
                    .contains(", " + notServed + " failed");
            assertThat(errors)
                    .hasSize(notServed)
                    .allMatch(error -> error.matches(".*(diagnostic tool|(prompts|resources)/.* -32601).*"));
        }
    }
}
