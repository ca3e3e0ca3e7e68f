package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Policies in the running system, and the simulator's claim to predict them. */
@Tag("slow")
class PoliciesIT {
    private static final String[] TOKEN = {"Authorization", "Bearer token"};

    @TempDir
    Path folder;

    private final int port = Program.freePorts();
    private final Http broker = new Http(port);
    private final Http manager = new Http(port + 1);

    @Test
    void theSimulatorAgreesWithTheLiveSystemOnTheCostsThatTheBrokerRecorded() throws IOException {
        Path log = folder.resolve("log.tsv");
        Path recorded = folder.resolve("requests.jsonl");
        Program.longpole("generate", "--requests", 2_000, "--output", log).json();
        JsonNode live;
        try (Program up = up("policy: gpacs, capacity: 300 entries", "request-log: {file: requests.jsonl}")) {
            live = Program.longpole("replay", log, "--url", broker.url(), "--concurrency", 1, "--format", "json")
                    .json();
        }

        JsonNode simulated = Program.longpole(
                        "simulate", recorded, "--policy", "gpacs", "--size", 100, "--warmup", 0, "--format", "json")
                .json()
                .at("/results/0");

        assertThat(Files.readAllLines(recorded)).hasSize(2_000);
        assertThat(live.get("hit_rate").asDouble()).isGreaterThan(20);
        for (String rate : List.of("hit_rate", "full_hit_rate")) {
            assertThat(simulated.get(rate).asDouble())
                    .as(rate)
                    .isCloseTo(live.get(rate).asDouble(), within(0.5));
        }
    }

    @Test
    void theRequestLogHasTheCostOfLateAndFailedCallsAndSurvivesATornLine() throws IOException {
        Path recorded = Files.writeString(folder.resolve("requests.jsonl"), "{\"v\":1,\"ti");
        try (Program up = up("", "request-log: {file: requests.jsonl}")) {
            new Http(port + 2).send("PUT", "/resources/b", "{latency: 0s, error-rate: 1}");
            new Http(port + 2).send("PUT", "/resources/c", "latency: 1s");

            broker.search("two\n\"lines\"", "&engines=b,c&pageno=2&timeout_limit=0");

            await().until(() -> Files.readAllLines(recorded).size() == 2);
        }
        JsonNode line = Http.JSON.readTree(Files.readAllLines(recorded).get(1));
        assertThat(line.get("query").asText()).isEqualTo("two \"lines\"");
        assertThat(line.get("params")).hasToString("{\"pageno\":\"2\"}");
        assertThat(line.at("/resources/0").has("bytes")).isFalse();
        JsonNode late = line.at("/resources/1");
        assertThat(late.get("status").asText()).isEqualTo("timeout");
        assertThat(late.get("latency_ms").asDouble()).isGreaterThanOrEqualTo(1_000);
        assertThat(late.get("bytes").asInt()).isGreaterThan(1_000);
        assertThat(late.get("fee").asDouble()).isEqualTo(0.01);
    }

    @Test
    void aStaticPartIsWarmedThroughTheBrokerAndOutlastsOtherTraffic() throws IOException {
        Files.writeString(folder.resolve("training.txt"), "top\n".repeat(5) + "second best\n".repeat(3) + "rare\n");
        try (Program up = up(
                "policy: 'sdc:static-freq+ql-lru', capacity: 12 entries, training: {log: training.txt, rate: 2}", "")) {
            await().atMost(Program.MAX_WAIT).until(() -> entries() >= 6);

            searchEach("one", "two", "three", "four", "five");

            assertThat(broker.search("top", "").statuses()).isEqualTo("a=hit b=hit c=hit");
            assertThat(broker.search("second best", "").statuses()).isEqualTo("a=hit b=hit c=hit");
            assertThat(broker.search("one", "").statuses()).isEqualTo("a=miss b=miss c=miss");
        }
    }

    @Test
    void pdrKeepsWhatItsListsNameAndTakesANewListWhileItRuns() throws IOException {
        Path list = Files.writeString(folder.resolve("trends.txt"), "listed\n");
        try (Program up = up(
                "policy: pdr, capacity: 3 entries, unpopular-share: 0, list-history: 1, popular-lists: {trends: trends.txt}",
                "")) {
            searchEach("listed", "other", "other");
            assertThat(broker.search("listed", "").statuses()).isEqualTo("a=hit b=hit c=hit");

            Files.setLastModifiedTime(Files.writeString(list, "other\n"), FileTime.fromMillis(1));

            await().atMost(Program.MAX_WAIT)
                    .until(() -> broker.search("other", "").statuses().equals("a=hit b=hit c=hit") && entries() == 3);
        }
    }

    @Test
    void countingMoneyKeepsTheEntriesThatHaveAFee() throws IOException {
        try (Program up = up("policy: gpacs, capacity: 4 entries, cost: {kind: money}", "")) {
            new Http(port + 2).send("PUT", "/resources/a", "latency: 200ms");

            searchEach("one", "two");

            assertThat(broker.search("one", "").statuses()).isEqualTo("a=miss b=miss c=hit");
        }
    }

    @Test
    void aShadowPredictsWhatItsPolicyThenReallySaves() throws IOException {
        Path log = folder.resolve("log.tsv");
        Program.longpole("generate", "--requests", 1_500, "--output", log).json();
        // Fees are the same in both runs, where latencies would depend on how busy the machine is.
        try (Program up = up("policy: gpacs, capacity: 300 entries, shadows: [ql-lru], cost: {kind: money}", "")) {
            JsonNode underGpacs = replayAndCount(log);

            assertThat(change("{\"policy\": \"ql-lru\"}").json().get("overridden"))
                    .hasToString("[\"policy\"]");
            await().until(() -> manager.get("/api/shadows", TOKEN).json().hasNonNull("since"));
            assertThat(entries()).isGreaterThan(280);
            manager.send("DELETE", "/api/cache", "", TOKEN);
            JsonNode underLru = replayAndCount(log);

            assertThat(underGpacs
                            .get("shadows")
                            .valueStream()
                            .map(row -> row.get("policy").asText() + " "
                                    + row.get("capacity").asText()))
                    .containsExactly("ql-lru 300 entries", "gpacs 150 entries", "gpacs 600 entries");
            assertThat(underLru.at("/live/policy").asText()).isEqualTo("ql-lru");
            assertThat(underGpacs.at("/shadows/0/cost_reduction").asDouble())
                    .isGreaterThan(10)
                    .isCloseTo(underLru.at("/live/cost_reduction").asDouble(), within(2.0));

            assertThat(manager.send("DELETE", "/api/shadows", "", TOKEN).status())
                    .isEqualTo(204);
            assertThat(manager.get("/api/shadows", TOKEN).json().get("requests").asInt())
                    .isZero();
            for (String bad : List.of(
                    "",
                    "[]",
                    "{}",
                    "{\"polcy\": \"gpacs\"}",
                    "{\"policy\": \"infinite\"}",
                    "{\"policy\": \"pdr\", \"capacity\": 5}")) {
                assertThat(change(bad).status()).as(bad).isEqualTo(400);
            }
            assertThat(manager.get("/api/cache", TOKEN).json().get("policy").asText())
                    .isEqualTo("ql-lru");
            assertThat(change("{\"policy\": null}").json().get("policy").asText())
                    .isEqualTo("gpacs");
        }
    }

    private JsonNode replayAndCount(Path log) throws IOException {
        JsonNode replay = Program.longpole("replay", log, "--url", broker.url(), "--concurrency", 1, "--format", "json")
                .json();
        JsonNode savings = await().until(
                        () -> manager.get("/api/shadows", TOKEN).json(),
                        count -> count.get("requests").equals(replay.get("requests")));
        assertThat(savings.at("/live/hit_rate").asDouble())
                .isCloseTo(replay.get("hit_rate").asDouble(), within(0.01));
        return savings;
    }

    private Http.Reply change(String patch) {
        return manager.send("PATCH", "/api/cache", patch, TOKEN);
    }

    @Test
    void aMissingTrainingLogIsOneLine() throws IOException {
        Program up = Program.longpole("up", "--config", settings("training: {log: none.txt}", ""), "--port", port);

        assertThat(up.exitStatus()).isEqualTo(2);
        assertThat(up.err().lines()).singleElement().asString().contains("longpole.cache.training.log", "none.txt");
    }

    /** One at a time, each once the manager has made room for the one before. */
    private void searchEach(String... queries) {
        long capacity = Long.parseLong(
                manager.get("/api/cache", TOKEN).json().get("capacity").asText().replaceAll("\\D", ""));
        for (String query : queries) {
            broker.search(query, "");
            await().until(() -> entries() <= capacity);
        }
    }

    private long entries() {
        return manager.get("/api/cache", TOKEN).json().get("entries").asLong();
    }

    private Program up(String cache, String more) throws IOException {
        return Program.longpole("up", "--config", settings(cache, more), "--port", port)
                .awaitOutput("Longpole is up");
    }

    private Path settings(String cache, String more) throws IOException {
        return Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  admin-token: token
                  redis: {timeout: 10s}
                  cache: {near-cache: 0s, %s}
                  %s
                  resources:
                    a: {type: mock, wait: 30s, latency: {min: 0ms, max: 3ms}}
                    b: {type: mock, wait: 30s, latency: {min: 2ms, max: 6ms}}
                    c: {type: mock, wait: 30s, latency: {min: 5ms, max: 15ms}, fee: 0.01}
                """.formatted(cache, more));
    }
}
