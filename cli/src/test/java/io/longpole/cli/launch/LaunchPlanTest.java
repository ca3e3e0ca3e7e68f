package io.longpole.cli.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LaunchPlanTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1 |                                      |
            0.0.0.0   |                                      | anyone who can reach this machine can search at your cost
            0.0.0.0   | api-keys: [0123456789abcdef]         |
            0.0.0.0   | clients: {a: {key: 0123456789abcdef}} |
            127.0.0.1 | clients: {a: {key: 0123456789abcdef, budget: 1/day}} | a restart will forget
            """)
    void warnsOfAnOpenBrokerAndOfBudgetsThatAreNotKept(String host, String search, String warning) throws IOException {
        LaunchPlan plan = plan(host, search == null ? "" : search, Optional.empty(), Optional.empty());

        if (warning == null) {
            assertThat(plan.warnings()).isEmpty();
        } else {
            assertThat(plan.warnings()).singleElement().asString().startsWith(warning);
        }
        assertThat(plan.searchUrl()).hasHost("127.0.0.1");
    }

    @Test
    void refusesAnotherMachinesAddressAndDataForAnotherRedis() {
        assertThatThrownBy(() -> plan("192.0.2.1", "", Optional.empty(), Optional.empty()))
                .hasMessage("--host 192.0.2.1 is not an address of this machine");
        assertThatThrownBy(() -> plan("127.0.0.1", "", Optional.of("redis://127.0.0.1:1"), Optional.of(folder)))
                .hasMessage("--data is for the embedded Redis, but --redis names another");
    }

    private LaunchPlan plan(String host, String search, Optional<String> redis, Optional<Path> data)
            throws IOException {
        Path file = Files.writeString(
                folder.resolve("longpole.yaml"),
                "longpole: {resources: {web: {type: mock, fee: 1}}, search: {" + search + "}}");
        // Below the range from which the system hands out ports by itself.
        return LaunchPlan.of(file, Endpoints.of(host, 19_470), redis, data, Map.of());
    }
}
