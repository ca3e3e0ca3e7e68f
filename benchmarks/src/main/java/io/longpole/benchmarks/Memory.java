package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Http;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.engine.upstream.Result;
import io.longpole.mock.MockPages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/**
 * How much Redis grows for each entry, keys and all. The mock's few words compress too well, so where there is a list of
 * Debian packages, their home pages and descriptions serve as results that people wrote.
 */
final class Memory {
    private static final int QUERIES = 1_000;
    private static final Path PACKAGES = Path.of("/var/lib/dpkg/status");
    private static final Pattern PACKAGE =
            Pattern.compile("(?m)^Description: (.*)\\n((?: .*\\n)++)(?:\\S.*\\n)*?Homepage: (http.*)");
    private static final int SNIPPET_LENGTH = 300;

    private Memory() {}

    static Table run(Rig rig) throws IOException, InterruptedException {
        var table = new Table("An entry of ten results");
        measure(rig, "Mock results", MockPages::page, table);
        if (Files.isReadable(PACKAGES)) {
            measure(rig, "Prose", prose(), table);
        }
        return table;
    }

    private static void measure(Rig rig, String row, Backends.Source source, Table table)
            throws IOException, InterruptedException {
        var backends = new Backends(rig, 10, source, (resource, query) -> 1);
        String settings = Plan.PATIENT + backends.settings();
        try (ChildProcess manager = rig.service("manager", settings);
                ChildProcess broker = rig.service("broker", settings)) {
            ask(broker, 0, QUERIES / 10);
            manager.await(rig::isManagerIdle);
            double bytes = rig.info("used_memory:");
            long entries = rig.state("entries");
            ask(broker, QUERIES, QUERIES);
            manager.await(rig::isManagerIdle);
            double each = (rig.info("used_memory:") - bytes) / (rig.state("entries") - entries);
            table.add(row, "As JSON, bytes", backends.meanBytes());
            table.add(row, "In Redis, bytes", each);
            table.add(row, "Ratio", each / backends.meanBytes());
        }
        rig.ask("FLUSHALL");
    }

    private static void ask(ChildProcess broker, int first, int count) throws IOException, InterruptedException {
        for (int query = first; query < first + count; query++) {
            Http.get(broker.url() + Wrk.SEARCH + query);
        }
    }

    private static Backends.Source prose() throws IOException {
        var all = new ArrayList<Result>();
        PACKAGE.matcher(Files.readString(PACKAGES)).results().forEach(found -> {
            String text = found.group(2).replaceAll("\\s+", " ").strip();
            all.add(new Result(
                    found.group(3),
                    found.group(1),
                    text.substring(0, Math.min(text.length(), SNIPPET_LENGTH)),
                    "",
                    ""));
        });
        var random = new Random(1);
        return (resource, query) -> {
            Collections.shuffle(all, random);
            return List.copyOf(all.subList(0, 10));
        };
    }
}
