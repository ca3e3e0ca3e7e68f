package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedisProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import redis.clients.jedis.Jedis;

/** One broker and its Redis, in front of a real back end. */
final class BackEndRig implements AutoCloseable {
    private final TestRedisProcess redis = new TestRedisProcess(List.of());
    private final Path settings;
    private final Service broker;

    /** Takes each resource's settings by its name, in YAML's flow style without the braces. It does not wait. */
    BackEndRig(Path folder, Map<String, String> resources) throws IOException {
        var yaml = new StringBuilder("""
                longpole:
                  redis: {url: "%s", timeout: 10s}
                  cache: {near-cache: 0s}
                  resources:
                """.formatted(redis.url()));
        resources.forEach((name, own) -> yaml.append("    %s: {%s, wait: 1m, retries: 0}\n".formatted(name, own)));
        settings = Files.writeString(folder.resolve("longpole.yaml"), yaml);
        broker = Service.start("broker", settings, Map.of());
    }

    void awaitReady() {
        broker.awaitReady();
    }

    void forget() {
        redis.ask(Jedis::flushAll);
    }

    Http.Reply search(String resource, String query, int page) {
        return broker.http().search(query, "&engines=" + resource + "&pageno=" + page);
    }

    /** The results of a search that has to succeed. */
    List<JsonNode> results(String resource, String query, int page) {
        Http.Reply reply = search(resource, query, page);
        assertThat(reply.statuses()).as(reply.text()).isIn(resource + "=miss", resource + "=hit");
        return reply.json().get("results").valueStream().toList();
    }

    /** What {@code longpole check} says of each resource, by its name. */
    Map<String, JsonNode> check(String query) throws IOException {
        try (Program check = Program.longpole("check", "--config", settings, "--query", query, "--format", "json")) {
            assertThat(check.exitStatus()).as(check.err()).isIn(0, 1);
            var findings = new HashMap<String, JsonNode>();
            Http.JSON
                    .readTree(check.out())
                    .get("resources")
                    .forEach(finding -> findings.put(finding.get("name").asText(), finding));
            return findings;
        }
    }

    @Override
    public void close() {
        broker.close();
        redis.close();
    }
}
