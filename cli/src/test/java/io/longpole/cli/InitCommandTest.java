package io.longpole.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InitCommandTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"scholar, 5, ''", "agent, 2, TAVILY_KEY AGENT_KEY", "engines, 3, ''"})
    void aPresetLoadsOnceTheVariablesThatItPrintsAreSet(String preset, int resources, String variables) {
        Path file = folder.resolve("my settings.yaml");

        Outcome outcome = Outcome.of("init", preset, "--config", file);

        Map<String, String> exported = Pattern.compile("export (\\w+)=")
                .matcher(outcome.out())
                .results()
                .collect(Collectors.toMap(found -> found.group(1), found -> "sixteen-characters"));
        assertThat(exported).containsOnlyKeys(variables.isEmpty() ? List.of() : List.of(variables.split(" ", -1)));
        assertThat(Settings.load(Optional.of(file), exported).resources()).hasSize(resources);
        assertThat(outcome.out()).contains("up --config '" + file + "'");
        assertThat(folder.resolve("longpole.schema.json")).isNotEmptyFile();
    }

    @Test
    void itOverwritesNothing() throws IOException {
        Path file = Files.writeString(folder.resolve("longpole.yaml"), "mine");
        Path schema = Files.writeString(folder.resolve("longpole.schema.json"), "mine too");

        Outcome.of("init", "--config", file).assertOneLine(2, "exists already");
        assertThat(Outcome.of("init", "--config", folder.resolve("other.yaml")).status())
                .isZero();

        assertThat(file).hasContent("mine");
        assertThat(schema).hasContent("mine too");
    }

    @Test
    void aMissingFolderIsNamed() {
        Outcome.of("init", "--config", folder.resolve("absent/longpole.yaml")).assertOneLine(2, "its folder exists");
    }
}
