package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What a test needs of its machine. If that is missing the test is skipped and says so, or with {@code -Dstrict} fails. */
final class Prerequisite {
    /** Maven sends {@code System.err} to a file, and shows only how many tests were skipped. */
    private static final PrintStream CONSOLE = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);

    private Prerequisite() {}

    static void require(boolean isMet, String what) {
        if (!isMet) {
            assertThat(Boolean.getBoolean("strict"))
                    .as("a strict run needs " + what)
                    .isFalse();
            CONSOLE.println("SKIPPED " + runningTest() + ": it needs " + what);
            abort("skipped: it needs " + what);
        }
    }

    private static String runningTest() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(frame -> frame.getClassName().replaceFirst(".*\\.", ""))
                        .filter(name -> name.endsWith("IT") || name.endsWith("Test"))
                        .findFirst())
                .orElse("a test");
    }

    static Optional<Path> onPath(String command) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, command))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
