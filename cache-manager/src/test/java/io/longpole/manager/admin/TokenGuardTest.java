package io.longpole.manager.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TokenGuardTest {
    private static final List<String> HEADERS =
            List.of("", "Bearer", "Bearer ", "Bearer null", "Bearer right", "right");

    @TempDir
    Path folder;

    @Test
    void onlyTheTokenIsAdmitted() throws IOException {
        assertThat(HEADERS).filteredOn(guard("admin-token: right, ")::admits).containsExactly("Bearer right");
    }

    @Test
    void withoutATokenNothingIsAdmitted() throws IOException {
        assertThat(HEADERS).noneMatch(guard("")::admits);
    }

    private TokenGuard guard(String setting) throws IOException {
        Path file = Files.writeString(
                folder.resolve("longpole.yaml"),
                "longpole: {" + setting + "resources: {a: {type: mock, latency: {median: 1ms, p95: 2ms}}}}");
        return new TokenGuard(Settings.load(Optional.of(file), Map.of()));
    }
}
