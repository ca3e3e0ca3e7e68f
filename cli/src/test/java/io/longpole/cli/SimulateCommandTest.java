package io.longpole.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.core.policy.Capacity;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
    @TempDir
    Path folder;

    private Path log;

    @BeforeEach
    void writeLog() throws IOException {
        log = save("log.txt", "a\nb\na\nc\nb\na\n");
    }

    @Test
    void initFileSetsSizeAndWarmupUnlessFlagsDo() throws IOException {
        Path init = save("costs.init", "2 2\na == 0.1 0.2\nb == 0.1 0.3\nc == 0.3 0.1\n");

        JsonNode run =
                simulate("--policy QL-LRU --format json", "--init", init).json().at("/results/0");
        JsonNode larger = simulate("--policy ql-lru --size 3 --warmup 50% --format json", "--init", init)
                .json();

        assertThat(run.get("policy").asText()).isEqualTo("QL-LRU");
        assertThat(Stream.of("size", "hit_rate", "full_hit_rate", "cost_reduction", "upstream_calls"))
                .extracting(field -> run.get(field).asDouble())
                .containsExactly(2.0, 25.0, 25.0, 20.0, 6.0);
        assertThat(larger.at("/results/0/cost_reduction").asDouble()).isEqualTo(62.5);
    }

    @Test
    void aLogAloneGivesAdviceWhoseSettingsDeliverItsSaving() throws IOException {
        // Each of 20 queries comes in two spellings, a minute apart, every five hours.
        log = save(
                "log.csv",
                IntStream.range(0, 400)
                        .mapToObj(i -> "%d,%s %d\n"
                                .formatted(
                                        1_700_000_000 + i / 40 * 18_000 + i % 40 * 60,
                                        i % 2 == 0 ? "kite" : "Kite",
                                        i % 40 / 2))
                        .collect(Collectors.joining("", "time,query\n", "")));

        Outcome advised = Outcome.of("simulate", log);
        JsonNode withItsSettings = simulate("--policy adaptive --size 256MB --ttl 1h --format json")
                .json();
        JsonNode folded = simulate("--policy adaptive --size 256MB --ttl 1h --fold-case --format json")
                .json();

        assertThat(advised.err()).contains("holds no latencies");
        assertThat(advised.out())
                .contains(
                        "These rows ignore expiry",
                        "adaptive with room for 256MB and a TTL of 1h saves 0.0%",
                        "ttl: 1h")
                .containsPattern(
                        "(?s)most.*ttl: 7d +90.0%.*ttl: 1d +80.0%.*fold-case: true +(49|50)\\.\\d%.*quorum: 8 .*capacity: 1GB +0.0%");
        assertThat(withItsSettings.at("/results/0/cost_reduction").asDouble()).isZero();
        assertThat(folded.at("/results/0/cost_reduction").asDouble()).isEqualTo(50);
    }

    @Test
    void trafficThatHardlyRepeatsIsPointedToRoutes() throws IOException {
        log = save("log.txt", "a\nb\nc\nd\n");

        assertThat(Outcome.of("simulate", log).out())
                .contains("hardly repeats", "docs/routes.md", "since the log has no times");
    }

    @ParameterizedTest
    @CsvSource({"30d, 90, 100, 88", "3h, 0, 0, 100"})
    void aLearnedTtlFollowsHowLongResultsLast(
            String lifetime, double leastSaved, double mostSaved, double leastAgreement) throws IOException {
        // Each of 20 queries comes every two hours, so that a TTL of one hour saves nothing.
        log = save(
                "log.csv",
                IntStream.range(0, 10_000)
                        .mapToObj(i -> "%d,query %d\n".formatted(1_700_000_000 + i * 360, i % 20))
                        .collect(Collectors.joining("", "time,query\n", "")));

        JsonNode run = simulate(
                        "--policy gpacs --size 99 --ttl 1h --max-ttl 7d --format json --result-lifetime " + lifetime)
                .json()
                .at("/results/0");

        assertThat(run.get("cost_reduction").asDouble()).isBetween(leastSaved, mostSaved);
        assertThat(run.get("agreement").asDouble()).isBetween(leastAgreement, 100.0);
    }

    @Test
    void aQuorumEndsTheWaitWithItsNthAnswerAndStillPaysForAll() throws IOException {
        Path init = save("costs.init", "9 0\na == 0.1 0.2 0.9\nb == 0.1 0.2 0.9\nc == 0.1 0.2 0.9\n");

        JsonNode all = simulate("--policy gpacs --format json", "--init", init).json();
        JsonNode two = simulate("--policy gpacs --quorum 2 --format json", "--init", init)
                .json();

        assertThat(two.at("/no_cache/wait_ms/mean").asDouble()
                        / all.at("/no_cache/wait_ms/mean").asDouble())
                .isCloseTo(2 / 9.0, within(1e-3));
        assertThat(two.at("/no_cache/upstream_calls").asInt()).isEqualTo(18);
        assertThat(simulate("--quorum 4", "--init", init).err()).contains("--quorum");
    }

    @Test
    void theRoutesOfARequestLogAreWaitedForTierByTier() throws IOException {
        log = save("requests.jsonl", """
                {"v":1,"time":"2026-03-01T10:00:00Z","query":"a","route":"r","resources":[
                {"name":"x","tier":1,"quorum":1,"latency_ms":900,"bytes":9},
                {"name":"y","tier":1,"quorum":1,"latency_ms":5},
                {"name":"z","tier":1,"quorum":1,"latency_ms":100,"bytes":9},
                {"name":"paid","tier":2,"quorum":1,"latency_ms":30,"bytes":9,"fee":1}]}""".replace("\n", "").concat("\n").repeat(2));

        JsonNode result = simulate("--policy infinite --size 9 --format json").json();

        assertThat(result.at("/no_cache/wait_ms/mean").asDouble()).isEqualTo(130);
        assertThat(result.at("/results/0/wait_ms/mean").asDouble()).isEqualTo(65);
        assertThat(result.at("/results/0/upstream_calls").asInt())
                .as("the hits meet the quorum without y")
                .isEqualTo(4);
    }

    @Test
    void csvHasARowForEachRunWithFeesAndLoad() {
        Outcome outcome = simulate(
                "--profile mixed-10 --policy gpacs,infinite --size 64KB,1MB --fee 1,slow-1=11 --arrival-rate 1 --format csv");

        assertThat(outcome.out().lines()).hasSize(5);
        assertThat(outcome.out().lines().findFirst().orElseThrow())
                .startsWith("policy,size,size_unit,hit_rate")
                .contains("upstream_calls,money,under_load_response_ms");
        assertThat(outcome.out()).containsPattern("infinite,1048576,bytes,50,50,.*,30,60,");
    }

    @Test
    void popularListKeepsItsQueryCached() throws IOException {
        Path list = save("top.txt", "absent\nA\n");

        JsonNode result = simulate(
                        "--profile mixed-10 --policy pdr --size 1 --fold-case --format json --unpopular-share 0",
                        "--popular",
                        list)
                .json();

        assertThat(result.at("/results/0/upstream_calls").asInt()).isEqualTo(40);
    }

    @Test
    void reportIsSelfContainedKeepsNamesAsTextAndHasSettingsThatLoad() throws IOException {
        Outcome.of("generate", "--requests", 500, "--output", log);
        Path samples = save("samples.csv", "resource,ms\n<script>alert(1)</script>,50\n");
        Path report = folder.resolve("report.html");

        Path list = save("top #1.txt", "tent");

        Outcome outcome = simulate(
                "--policy gpacs --size 1MB --ttl 90m --k 2 --money-per-second 0.01",
                "--popular",
                list,
                "--profile",
                samples,
                "--report",
                report);

        String html = Files.readString(report);
        assertThat(outcome.out()).contains("gpacs").doesNotContain("infinite");
        assertThat(html)
                .contains("&lt;script&gt;", "infinite, which never evicts")
                .doesNotContain("<script", "://");
        String yaml = html.substring(html.indexOf("<pre>") + 5, html.indexOf("</pre>"))
                .replace("&#10;", "\n")
                .replace("&quot;", "\"");
        Path settings = save("longpole.yaml", yaml + "  resources: {docs: {type: mock}}\n");
        CacheSettings cache = Settings.load(Optional.of(settings), Map.of()).cache();
        assertThat(cache.capacity()).isEqualTo(Capacity.bytes(1 << 20));
        assertThat(cache.policies().k()).hasValue(2.0);
        assertThat(cache.policies().cost().moneyPerSecond()).isEqualTo(0.01);
        assertThat(cache.policies().popularLists().values()).containsExactly(List.of(list));
        assertThat(cache.ttl()).isEqualTo(Duration.ofMinutes(90));
    }

    @ParameterizedTest
    @CsvSource({
        "--max-ttl 7d, needs --result-lifetime",
        "--min-agreement 90%, needs --max-ttl",
        "--profile mixed-11, neither a file",
        "--profile mixed-10 --init a, pass only one",
        "--profile mixed-10 --policy gpax, unknown policy 'gpax'",
        "--profile mixed-10 --policy static-fc, pass --warmup",
        "--profile mixed-10 --size 0, is not a size",
        "'--profile mixed-10 --size 5,1MB', one unit",
        "--profile mixed-10 --warmup 6, leaves none",
        "--profile mixed-10 --k -1, --k must lie between 0 and 10",
        "--profile mixed-10 --ttl 1h, has no times",
        "--profile mixed-10 --ttl soon, --ttl",
        "--profile mixed-10 --cost money, pass --fee",
        "--profile mixed-10 --cost blend, --money-per-second",
        "'--profile mixed-10 --fee 0,5', --fee takes",
        "--profile mixed-10 --report absent/page.html, folder that exists"
    })
    void mistakeGetsOneLineAndStatus2(String flags, String cause) {
        simulate(flags).assertOneLine(2, cause);
    }

    private Outcome simulate(String flags, Object... more) {
        return Outcome.of(Stream.of(Stream.of("simulate", log), Stream.of(flags.split(" ", -1)), Stream.of(more))
                .flatMap(part -> part)
                .toArray());
    }

    private Path save(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
