package io.longpole.system;

import java.nio.file.Files;
import java.nio.file.Path;

/** The servers that {@code .ci/install-servers} takes from conda-forge, each into a folder of its own. */
final class ServerPackages {
    private static final Path ROOT =
            Path.of(System.getenv().getOrDefault("TEST_SERVERS", "/opt/longpole-test-servers"));

    private ServerPackages() {}

    /** The package's folder. Without it the test is skipped, or under {@code -Dstrict} fails. */
    static Path require(String name) {
        return require(name, name);
    }

    static Path require(String name, String program) {
        Path folder = ROOT.resolve(name).toAbsolutePath();
        Prerequisite.require(
                Files.isExecutable(folder.resolve("bin").resolve(program)),
                name + " in " + folder + ", which .ci/install-servers installs");
        return folder;
    }
}
