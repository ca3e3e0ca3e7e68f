package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real Prometheus, which scrapes and evaluates its rules twice a second. */
final class Prometheus implements AutoCloseable {
    private final Service server;

    /** Each service is a job of its own. */
    Prometheus(Path home, Path folder, Map<String, Service> jobs, List<Path> ruleFiles) throws IOException {
        Path settings = Files.writeString(folder.resolve("prometheus.yaml"), """
                global: {scrape_interval: 500ms, evaluation_interval: 500ms}
                rule_files: %s
                scrape_configs:
                %s""".formatted(
                        ruleFiles.stream()
                                .map(file -> "'" + file.toAbsolutePath() + "'")
                                .toList(),
                        jobs.entrySet().stream()
                                .map(job -> """
                                        - {job_name: %s, metrics_path: /q/metrics, static_configs: [targets: ['127.0.0.1:%d']]}
                                        """.formatted(
                                        job.getKey(), job.getValue().http().port()))
                                .collect(joining())));
        var http = new Http(Program.freePorts());
        server = new Service(
                Program.run(
                        Map.of(),
                        home.resolve("bin/prometheus"),
                        "--config.file=" + settings,
                        "--storage.tsdb.path=" + folder.resolve("data"),
                        "--web.listen-address=127.0.0.1:" + http.port()),
                http);
    }

    void awaitReady() {
        ServerStart.await(server, "/-/ready");
    }

    /** The present value of each series that the expression gives. */
    List<Double> query(String expression) {
        return data("query?query=" + URLEncoder.encode(expression, UTF_8))
                .path("result")
                .valueStream()
                .map(series -> Double.valueOf(series.at("/value/1").asText().replace("Inf", "Infinity")))
                .toList();
    }

    List<String> labelValues(String selector, String label) {
        return data("label/" + label + "/values?match%5B%5D=" + URLEncoder.encode(selector, UTF_8))
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** Each has its name, its health, its state, and its alerts. */
    List<JsonNode> rules() {
        return data("rules")
                .path("groups")
                .valueStream()
                .flatMap(group -> group.path("rules").valueStream())
                .toList();
    }

    private JsonNode data(String path) {
        Http.Reply reply = server.http().get("/api/v1/" + path);
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        return reply.json().path("data");
    }

    @Override
    public void close() {
        server.close();
    }
}
