package io.longpole.simulator;

import static io.longpole.simulator.ApiSignatures.breakingChanges;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Programs written for a released Java API keep working. {@link ApiSignatures} says how to record a release. */
class ReleasedApiTest {
    static List<Path> releases() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/released-api"))) {
            return files.filter(file -> file.toString().endsWith(".txt"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void everyReleasedSignatureStillHolds(Path release) throws Exception {
        List<String> released = Files.readAllLines(release);

        assertThat(released).isNotEmpty();
        assertThat(breakingChanges(released, ApiSignatures.onClassPath()))
                .as("Breaking changes since %s", release)
                .isEmpty();
    }

    @Test
    void aListThatTheCodeDoesNotMatchIsReported() throws Exception {
        String missing = "io.longpole.core.policy.Policy: public void neverWritten()";
        String abstractMethod = "io.longpole.core.policy.Policy: subtypes must implement ";
        Set<String> current = ApiSignatures.onClassPath();
        String added = current.stream()
                .filter(line -> line.startsWith(abstractMethod))
                .findFirst()
                .orElseThrow();
        List<String> doctored = Stream.concat(current.stream().filter(line -> !line.equals(added)), Stream.of(missing))
                .toList();

        assertThat(breakingChanges(doctored, current))
                .containsExactly("gone or changed: " + missing, "newly abstract: " + added);
    }

    @Test
    void eachBreakingChangeIsNamed() {
        assertThat(changes(Released.class, Broken.class))
                .containsExactlyInAnyOrder(
                        "gone or changed: T: is a java.lang.Cloneable",
                        "gone or changed: T: protected new(int...)",
                        "gone or changed: T: protected int size",
                        "gone or changed: T: public java.util.List<java.lang.String> names()",
                        "gone or changed: T: public void reset()",
                        "newly abstract: T: subtypes must implement added()");
    }

    @Test
    void aClassMayNotBecomeFinal() {
        assertThat(changes(Open.class, Closed.class))
                .containsExactlyInAnyOrder(
                        "gone or changed: T: is neither final nor sealed", "gone or changed: T: can be extended");
    }

    @Test
    void anEnumMayGainAConstantButNotLoseOne() {
        assertThat(changes(OneConstant.class, TwoConstants.class)).isEmpty();
        assertThat(changes(TwoConstants.class, OneConstant.class))
                .containsExactly("gone or changed: T: public static final T SECOND");
    }

    @Test
    void aMethodMayBeAddedGainABodyOrMoveToASupertype() {
        assertThat(changes(Task.class, GrownTask.class)).isEmpty();
    }

    /** Compares two types as if they were versions of one named T. */
    private static List<String> changes(Class<?> released, Class<?> current) {
        return breakingChanges(signatures(released), signatures(current));
    }

    private static List<String> signatures(Class<?> type) {
        return ApiSignatures.of(type).stream()
                .map(line -> line.replace(type.getName(), "T"))
                .toList();
    }

    public abstract static class Released implements Cloneable {
        protected int size;

        protected Released(int... sizes) {}

        public abstract List<String> names();

        public void reset() {}
    }

    public abstract static class Broken {
        int size;

        protected Broken(int[] sizes) {}

        public abstract List<Object> names();

        public final void reset() {}

        protected abstract void added();
    }

    public static class Open {}

    public static final class Closed {}

    public enum OneConstant {
        FIRST
    }

    public enum TwoConstants {
        FIRST,
        SECOND
    }

    public interface Task {
        void start();

        void stop();
    }

    public interface Startable {
        void start();
    }

    public interface GrownTask extends Startable {
        default void stop() {}

        default void pause() {}
    }
}
