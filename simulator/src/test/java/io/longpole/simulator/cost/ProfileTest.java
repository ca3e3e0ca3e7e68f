package io.longpole.simulator.cost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.core.latency.Distribution;
import io.longpole.core.latency.LatencyProfile;
import io.longpole.core.latency.LatencyProfile.Draw;
import io.longpole.core.query.QueryText;
import io.longpole.simulator.log.Call;
import io.longpole.simulator.log.Logs;
import io.longpole.simulator.log.QueryLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileTest {
    private static final QueryLog LOG = Logs.of("red shoes\na == b\nred shoes\n");
    private static final Draws DRAWS = new Draws(0, 4096);

    @TempDir
    Path folder;

    @Test
    void mixedProfileIsStableForAQueryUnlessDrawnPerCall() {
        Profile mixed = Profile.load("mixed-50", Map.of());
        CostSource stable = mixed.costsOf(LOG, DRAWS);
        CostSource fresh = mixed.drawn(Draw.PER_CALL).costsOf(LOG, DRAWS);

        assertThat(calls(stable, 0)).isEqualTo(calls(stable, 2)).isNotEqualTo(calls(stable, 1));
        assertThat(calls(fresh, 0)).isNotEqualTo(calls(fresh, 2));
        assertThat(calls(mixed.costsOf(LOG, new Draws(1, 4096)), 0)).isNotEqualTo(calls(stable, 0));
        assertThat(calls(stable, 0))
                .hasSize(50)
                .filteredOn(call -> call.latencyMillis() <= 300)
                .hasSize(25);
        assertThat(calls(stable, 0))
                .filteredOn(call -> call.latencyMillis() >= 800)
                .hasSize(10);
        assertThat(calls(stable, 0).stream().mapToInt(Call::bytes).average().orElseThrow())
                .isBetween(3600.0, 4600.0);
    }

    @Test
    void settingsGiveTheLatencyThatTheMockWouldHave() throws IOException {
        Path settings = save("longpole.yaml", """
                longpole:
                  resources:
                    docs: {type: mock, fee: 0.25, latency: {median: 80ms, p95: 400ms}}
                """);
        double mocked = new LatencyProfile(new Distribution.LogNormal(80, 400), Draw.PER_QUERY)
                .millis(QueryText.seedOf("docs"), QueryText.seedOf("red shoes"), 0);

        Call call = calls(Profile.load(settings.toString(), Map.of()).costsOf(LOG, DRAWS), 0)
                .get(0);

        assertThat(call.latencyMillis()).isEqualTo(mocked);
        assertThat(call.fee()).isEqualTo(0.25);
    }

    @Test
    void samplesGiveAResourceForEachNameAndTakeFees() throws IOException {
        Path samples = save("samples.csv", "resource,latency_ms\nwiki,20\ndocs,700\n");
        CostSource costs = Profile.load(samples.toString(), Map.of()).costsOf(LOG, DRAWS);

        assertThat(calls(costs, 0)).extracting(Call::latencyMillis).containsExactly(20.0, 700.0);
        assertThat(calls(costs.withFees(Map.of("docs", 2.0)), 0))
                .extracting(Call::fee)
                .containsExactly(0.0, 2.0);
        assertThatThrownBy(() -> costs.withFees(Map.of("dogs", 2.0))).hasMessageContaining("are wiki, docs");
    }

    @Test
    void randomizedInitFileDrawsWithinItsRanges() throws IOException {
        InitFile init = init("1000 2\n0.1 0.3 0.5 0.5\n");

        assertThat(List.of(init.size(), init.warmup())).containsExactly(1000L, 2L);
        assertThat(calls(init.costs(), 0).get(0).latencyMillis()).isStrictlyBetween(100.0, 300.0);
        assertThat(calls(init.costs(), 0).get(1).latencyMillis()).isEqualTo(500);
    }

    @Test
    void preInitializedFileListsEachQuery() throws IOException {
        InitFile init = init("5\t0\r\n\r\nunused == 1 1\r\na == b == 0,25 1\r\n red  shoes == 0.5\t0.125 \r\n");

        assertThat(calls(init.costs(), 0)).extracting(Call::latencyMillis).containsExactly(500.0, 125.0);
        assertThat(calls(init.costs(), 1)).extracting(Call::latencyMillis).containsExactly(250.0, 1000.0);
    }

    @ParameterizedTest
    @CsvSource({
        "red shoes == 1, must start with the cache size",
        "5 0, holds no costs",
        "5 0~0.1 0.2 0.3, line 2: expected a lower and then an upper",
        "5 0~0.3 0.2, line 2: expected a lower and then an upper",
        "5 0~red shoes == 1 2~b == 1, 'line 3: has 1 costs, but the lines above have 2'",
        "5 0~red shoes == NaN, line 2: \"NaN\" is not a cost",
        "5 0~red shoes == 1, has no costs for \"a == b\""
    })
    void faultInAnInitFileIsNamed(String lines, String cause) {
        assertThatThrownBy(() -> init(lines.replace('~', '\n'))).hasMessageContaining(cause);
    }

    private InitFile init(String text) throws IOException {
        return InitFile.read(save("costs.init", text), null, LOG, DRAWS);
    }

    private Path save(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static List<Call> calls(CostSource costs, int request) {
        return costs.calls(request, costs.asked(request));
    }
}
