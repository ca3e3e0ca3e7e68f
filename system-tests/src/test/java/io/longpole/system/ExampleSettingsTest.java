package io.longpole.system;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The files in deploy/examples. */
class ExampleSettingsTest {
    private static final Pattern REQUIRED_VARIABLE = Pattern.compile("\\$\\{(\\w+)}");
    private static final String SECRET = "hunter2-".repeat(8);

    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../deploy/examples"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void anExampleLoadsOnceItsVariablesAreSet(Path example) throws IOException {
        Map<String, String> environment = REQUIRED_VARIABLE
                .matcher(Files.readString(example))
                .results()
                .map(reference -> reference.group(1))
                .distinct()
                .collect(toMap(name -> name, name -> SECRET));

        Settings settings = Settings.load(Optional.of(example), environment);

        assertThat(settings.resources()).isNotEmpty();
        assertThat(settings.adminToken()).isEmpty();
    }
}
