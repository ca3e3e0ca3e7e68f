package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What a test needs of its machine. If that is missing the test is skipped and says so, or with {@code -Dstrict} fails. */
final class Prerequisite {
    private Prerequisite() {}

    static void require(boolean isMet, String what) {
        if (!isMet) {
            assertThat(Boolean.getBoolean("strict"))
                    .as("a strict run needs " + what)
                    .isFalse();
            abort("skipped: it needs " + what);
        }
    }

    static Optional<Path> onPath(String command) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, command))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
