package io.longpole.system;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The packages and scripts of {@code npm-clients}, installed once for all tests. */
final class NpmPackages {
    static final Path FOLDER = Path.of("target", "npm-clients").toAbsolutePath();

    private static boolean isInstalled;

    private NpmPackages() {}

    /** Without node and npm the test is skipped, or under {@code -Dstrict} fails. */
    static synchronized void require() throws IOException, InterruptedException {
        if (isInstalled) {
            return;
        }
        Prerequisite.require(
                Prerequisite.onPath("node").isPresent()
                        && Prerequisite.onPath("npm").isPresent(),
                "node and npm on the PATH");
        Files.createDirectories(FOLDER);
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/npm-clients"))) {
            for (Path file : files.toList()) {
                Files.copy(file, FOLDER.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        // Without --legacy-peer-deps, npm would fetch the SDKs of LangChain's other integrations too.
        try (var npm = new Program(
                List.of(
                        "npm",
                        "install",
                        "--prefix=" + FOLDER,
                        "--ignore-scripts",
                        "--no-package-lock",
                        "--legacy-peer-deps",
                        "--omit=optional",
                        "--prefer-offline",
                        "--no-audit",
                        "--no-fund"),
                Map.of())) {
            Prerequisite.require(
                    npm.process.waitFor(5, TimeUnit.MINUTES) && npm.exitStatus() == 0,
                    "the clients from npm: " + npm.err());
        }
        isInstalled = true;
    }

    static JsonNode run(String script, String url, String argument) throws IOException {
        try (var node = Program.run(Map.of(), node(), FOLDER.resolve(script), url, argument)) {
            return node.json();
        }
    }

    /** Debian's Node.js can install the packages, but is too old to run them all. */
    static Path node() {
        return ServerPackages.require("nodejs", "node").resolve("bin/node");
    }
}
