package io.longpole.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The Helm chart, as the distribution has it. */
final class Chart {
    static final Path FOLDER = Program.HOME.resolve("deploy/helm/longpole");

    private Chart() {}

    /** Renders the release "longpole" with these values, in YAML. */
    static Manifests render(String values) {
        return Manifests.parse(template("longpole", values).output());
    }

    static Program template(String release, String values, Object... flags) {
        try {
            Path file = Files.writeString(Files.createTempFile(Path.of("target"), "values-", ".yaml"), values);
            return Manifests.helm(
                    Stream.concat(Stream.of("template", release, FOLDER, "--values", file), Stream.of(flags))
                            .toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
