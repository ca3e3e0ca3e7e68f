package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.WireMockServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Types the guides' {@code curl} commands at a running system. Only the ports differ. */
class ManualRequestsIT {
    /** A command, with its continued lines, and the reply if the page shows one. */
    private static final Pattern REQUEST = Pattern.compile("(?m)^(curl (?:.*\\\\\\n)*.*)\\n(\\{(?:.+\\n)+)?");

    private static final String TOKEN = "the-admin-token";
    private static final int PORT = Program.freePorts();
    private static final WireMockServer engine =
            new WireMockServer(options().dynamicPort().bindAddress("127.0.0.1"));

    @TempDir
    static Path folder;

    private static Program up;

    @BeforeAll
    static void startWhatTheyName() throws IOException {
        for (String tool : new String[] {"curl", "jq"}) {
            Prerequisite.require(Prerequisite.onPath(tool).isPresent(), tool + " on the PATH");
        }
        engine.start();
        engine.stubFor(post(anyUrl()).willReturn(okJson("{\"hits\": []}")));
        Program.longpole("generate", "--requests", 300, "--output", folder.resolve("searches.csv.gz"))
                .output();
        Path settings = Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  admin-token: %s
                  redis: {timeout: 20s}
                  resources:
                    web: {type: mock, latency: 0ms}
                    docs:
                      type: meilisearch
                      url: http://127.0.0.1:%d/indexes/docs
                      wait: 30s
                      body: {filter: "brand = {filter.brand}"}
                """.formatted(TOKEN, engine.port()));
        up = Program.longpole("up", "--config", settings, "--port", PORT).awaitOutput("Longpole is up");
    }

    @AfterAll
    static void stop() {
        Stream.ofNullable(up).forEach(Program::close);
        engine.stop();
    }

    /** The tutorial has a test of its own. */
    static Stream<Arguments> requests() {
        return Manual.pages().stream()
                .filter(page -> !page.endsWith("tutorial.md"))
                .flatMap(page -> Manual.blocksOf(page).stream())
                .flatMap(block -> REQUEST.matcher(block.text()).results())
                .map(found -> Arguments.of(found.group(1), found.group(2)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("requests")
    void itSucceedsWithTheFieldsThatThePageShows(String command, String shownReply) throws IOException {
        // Port 8090 is a second broker.
        String typed = command.replaceAll(":80[89]0", ":" + PORT)
                .replace(":8081", ":" + (PORT + 1))
                .replace(":8082", ":" + (PORT + 2));
        String script = "curl() { command curl --fail-with-body \"$@\"; }\ncd '%s'\n%s".formatted(folder, typed);

        String printed = Program.run(Map.of("TOKEN", TOKEN), "bash", "-o", "pipefail", "-c", script)
                .output();

        if (shownReply != null) {
            assertThat(Http.JSON.readTree(printed).fieldNames())
                    .toIterable()
                    .containsExactlyInAnyOrderElementsOf(Http.JSON.readTree(shownReply)::fieldNames);
        }
        if (command.endsWith("> report.html")) {
            assertThat(folder.resolve("report.html")).content().contains("gpacs", "</html>");
        }
    }
}
