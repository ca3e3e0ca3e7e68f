package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real Meilisearch that asks for a key. */
record Meilisearch(Service server) implements DocumentEngine {
    static final String KEY = "a-master-key-for-tests";

    static Meilisearch start(Path folder) {
        Path executable = ServerPackages.require("meilisearch").resolve("bin/meilisearch");
        var http = new Http(Program.freePorts());
        Program program = Program.run(
                Map.of(),
                executable,
                "--no-analytics",
                "--env=production",
                "--master-key=" + KEY,
                "--http-addr=127.0.0.1:" + http.port(),
                "--max-indexing-memory=256Mb",
                "--db-path=" + folder.resolve("data"),
                "--dump-dir=" + folder.resolve("dumps"));
        return new Meilisearch(new Service(program, http));
    }

    @Override
    public String settings(String index) {
        return "type: meilisearch, url: \"%s/indexes/%s\", api-key: %s"
                .formatted(server.http().url(), index, KEY);
    }

    @Override
    public void index(String index, List<Map<String, Object>> documents) {
        ServerStart.await(server, "/health");
        await(send("POST", "/indexes/" + index + "/documents?primaryKey=id", documents));
    }

    void configure(String index, Map<String, Object> settings) {
        await(send("PATCH", "/indexes/" + index + "/settings", settings));
    }

    private void await(JsonNode started) {
        String task = "/tasks/" + started.get("taskUid");
        JsonNode ended = patiently()
                .until(
                        () -> server.http()
                                .get(task, "Authorization", "Bearer " + KEY)
                                .json(),
                        state -> state.hasNonNull("finishedAt"));
        assertThat(ended.get("status").asText()).as(ended.toString()).isEqualTo("succeeded");
    }

    @Override
    public List<String> idsOf(String index, String query, int count) {
        return send("POST", "/indexes/" + index + "/search", Map.of("q", query, "limit", count))
                .get("hits")
                .valueStream()
                .map(hit -> hit.get("id").asText())
                .toList();
    }

    private JsonNode send(String method, String path, Object body) {
        Http.Reply reply = server.http()
                .send(
                        method,
                        path,
                        Http.JSON.valueToTree(body).toString(),
                        "Authorization",
                        "Bearer " + KEY,
                        "Content-Type",
                        "application/json");
        assertThat(reply.status()).as(reply.text()).isBetween(200, 202);
        return reply.json();
    }

    @Override
    public void close() {
        server.close();
    }
}
