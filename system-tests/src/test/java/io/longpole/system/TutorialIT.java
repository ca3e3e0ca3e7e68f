package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.system.Manual.Block;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types each block of docs/tutorial.md into one shell, in their order, and expects the output that it shows. Only the ports differ. */
class TutorialIT {
    private final Deque<Block> blocks = new ArrayDeque<>(Manual.blocksOf(Path.of("../docs/tutorial.md")));
    private final int port = Program.freePorts();
    private Program shell;
    private int typed;

    @TempDir
    Path folder;

    @Test
    void theTutorialWorksAsItIsWritten() throws IOException {
        openShell();

        type(next("sh"));
        type("until curl -sf http://127.0.0.1:" + (port + 5) + "/health; do sleep 0.2; done");
        type(next("sh"));

        addToSettings(next("yaml"));
        String check = next("sh");
        patiently().until(() -> type(check).contains("2 results"));
        shows(type(check));
        addToSettings(next("yaml"));
        shows(type(check));

        addToSettings(next("yaml"));
        type(next("sh").replace(" up ", " up --port " + port + " "));
        shell.awaitOutput("Longpole is up");

        String search = next("sh");
        shows(type(search));
        patiently()
                .until(() -> !type(search).contains("timeout") && !type(search).contains("collapsed"));
        shows(type(search));

        assertThat(type(next("sh"))).contains("\"purged\":1");
        // The tutorial says that a purge takes up to a second.
        shows(patiently().until(() -> type(search), printed -> printed.contains("miss")));

        shows(type(next("sh").replace("kill $meilisearch", "kill $meilisearch; wait $meilisearch")));
        assertThat(type(search)).doesNotContain("miss", "error", "timeout");
        type("kill $longpole; wait");
        assertThat(blocks).isEmpty();
        assertThat(List.of(port, port + 1, port + 2, port + 5)).allMatch(Program::isFree);
    }

    @AfterEach
    void closeShell() {
        if (shell != null) {
            shell.process.descendants().forEach(ProcessHandle::destroy);
            shell.close();
        }
    }

    private void openShell() throws IOException {
        Path meilisearch = ServerPackages.require("meilisearch").resolve("bin");
        for (String tool : List.of("curl", "jq", "openssl")) {
            Prerequisite.require(Prerequisite.onPath(tool).isPresent(), tool + " on the PATH");
        }
        Files.createSymbolicLink(folder.resolve("longpole"), Program.HOME.resolve("bin/longpole"));
        var environment = new HashMap<String, String>();
        environment.put("PATH", System.getenv("PATH") + File.pathSeparator + meilisearch);
        environment.put("TMPDIR", folder.toString());
        shell = Program.run(environment, "bash");
        type("cd '" + folder + "'");
    }

    private String next(String language) {
        Block block = blocks.remove();
        assertThat(block.language()).as(block.toString()).isEqualTo(language);
        return block.text()
                .replace(":8080", ":" + port)
                .replace(":8081", ":" + (port + 1))
                .replace(":7700", ":" + (port + 5));
    }

    /** Gives what the commands printed. */
    private String type(String commands) throws IOException {
        int before = shell.out().length();
        String end = "<end of input " + ++typed + ">";
        shell.process.getOutputStream().write((commands + "\necho '" + end + "'\n").getBytes(UTF_8));
        shell.process.getOutputStream().flush();
        return shell.awaitOutput(end).out().substring(before);
    }

    private void addToSettings(String yaml) throws IOException {
        Files.writeString(folder.resolve("longpole.yaml"), yaml, CREATE, APPEND);
    }

    /** Times and ages differ from run to run. */
    private void shows(String printed) {
        String times = "\\d+(?= ms)|(?<=_ms\":|_s\":)\\d+";
        assertThat(printed.replaceAll(times, "N").lines())
                .containsSubsequence(next("").replaceAll(times, "N")
                        .lines()
                        .filter(line -> !line.strip().equals("…"))
                        .toList());
    }
}
