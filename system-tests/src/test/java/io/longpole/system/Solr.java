package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real Solr with one empty core, "docs", from the module solr-fixture. */
record Solr(Program program, Http http) implements AutoCloseable {
    private static final Path FIXTURE =
            Path.of("solr-fixture/target").toAbsolutePath().normalize();

    static Solr start() throws IOException {
        int port = Program.freePorts();
        Path classes = FIXTURE.resolve("classes");
        List<String> command = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Ddisable.v2.api=true",
                "-Dsolr.solr.home=" + classes.resolve("home"),
                "-cp",
                classes
                        + File.pathSeparator
                        + Files.readString(FIXTURE.resolve("classpath.txt")).strip(),
                "io.longpole.solr.SolrMain",
                Integer.toString(port));
        return new Solr(new Program(command, Map.of()), new Http(port));
    }

    String url() {
        return http.url() + "/solr/docs";
    }

    /** Waits for the start, and returns once the documents can be found. */
    void index(List<Map<String, Object>> documents) throws IOException {
        program.awaitOutput("Solr is up");
        await().atMost(Program.MAX_WAIT).until(this::isLoaded);
        Http.Reply reply = http.send(
                "POST",
                "/solr/docs/update?commit=true",
                Http.JSON.writeValueAsString(documents),
                "Content-Type",
                "application/json");
        assertThat(reply.status()).as(reply.text() + program.err()).isEqualTo(200);
    }

    private boolean isLoaded() {
        return http.get("/solr/docs/select?q=any").status() == 200;
    }

    @Override
    public void close() {
        program.close();
    }
}
