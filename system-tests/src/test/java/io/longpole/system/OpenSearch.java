package io.longpole.system;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A real OpenSearch of one node. */
record OpenSearch(Service server) implements DocumentEngine {
    static OpenSearch start(Path folder) throws IOException {
        Path installed = ServerPackages.require("opensearch");
        Path home = installed.resolve("libexec/opensearch");
        var http = new Http(Program.freePorts());
        Path config = configure(home.resolve("config"), folder, http.port());

        var command = new ArrayList<String>();
        // It refuses to run as root.
        if (System.getProperty("user.name").equals("root")) {
            Program.run(Map.of(), "chown", "-R", "nobody", folder).output();
            command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
        }
        command.add(home.resolve("bin/opensearch").toString());
        Map<String, String> environment = Map.of(
                "OPENSEARCH_JAVA_HOME", installed.resolve("lib/jvm").toString(),
                "OPENSEARCH_PATH_CONF", config.toString(),
                "OPENSEARCH_TMPDIR", folder.toString(),
                "OPENSEARCH_JAVA_OPTS", "-Xms512m -Xmx512m -XX:TieredStopAtLevel=1");
        return new OpenSearch(new Service(new Program(command, environment), http));
    }

    private static Path configure(Path stock, Path folder, int port) throws IOException {
        Path config =
                Files.createDirectories(folder.resolve("config/jvm.options.d")).getParent();
        Files.copy(stock.resolve("log4j2.properties"), config.resolve("log4j2.properties"));
        // The options that are left out write into the installation.
        Files.write(
                config.resolve("jvm.options"),
                Files.readAllLines(stock.resolve("jvm.options")).stream()
                        .filter(option -> !option.contains("logs/") && !option.contains("HeapDump"))
                        .toList());
        Files.writeString(config.resolve("opensearch.yml"), """
                discovery.type: single-node
                network.host: 127.0.0.1
                http.port: %d
                transport.port: %d
                path.data: %s
                path.logs: %s
                cluster.routing.allocation.disk.threshold_enabled: false
                """.formatted(
                        port, port + 1, folder.resolve("data"), folder.resolve("logs")));
        return config;
    }

    @Override
    public String settings(String index) {
        return "type: opensearch, url: \"%s/%s\"".formatted(server.http().url(), index);
    }

    /** The index has two shards, and guesses its mapping. */
    @Override
    public void index(String index, List<Map<String, Object>> documents) {
        ServerStart.await(server, "/_cluster/health?wait_for_status=green");
        send("PUT", "/" + index, """
                {"settings": {"number_of_shards": 2, "number_of_replicas": 0}}""");
        String lines = documents.stream()
                .map(document -> "{\"index\": {\"_id\": \"%s\"}}\n%s\n"
                        .formatted(
                                document.get("id"),
                                Http.JSON.valueToTree(document).toString()))
                .collect(joining());
        JsonNode reply = send("POST", "/" + index + "/_bulk?refresh=true", lines);
        assertThat(reply.findValues("error")).isEmpty();
    }

    @Override
    public List<String> idsOf(String index, String query, int count) {
        Map<String, Object> search = Map.of(
                "size",
                count,
                "_source",
                false,
                "query",
                Map.of("multi_match", Map.of("query", query, "lenient", true)));
        return send(
                        "POST",
                        "/" + index + "/_search",
                        Http.JSON.valueToTree(search).toString())
                .at("/hits/hits")
                .findValuesAsText("_id");
    }

    JsonNode send(String method, String path, String body) {
        Http.Reply reply = server.http().send(method, path, body, "Content-Type", "application/json");
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        return reply.json();
    }

    @Override
    public void close() {
        server.close();
    }
}
