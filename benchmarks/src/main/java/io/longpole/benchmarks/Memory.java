package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Http;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.mock.MockPages;
import java.io.IOException;
import java.util.Optional;

/** How much Redis grows for each entry, keys and all. */
final class Memory {
    private static final int QUERIES = 1_000;

    private Memory() {}

    static Table run(Rig rig) throws IOException, InterruptedException {
        var table = new Table("An entry of ten results");
        measure(rig, "Mock results", MockPages::page, table);
        Optional<Backends.Source> prose = Prose.source();
        if (prose.isPresent()) {
            measure(rig, "Prose", prose.get(), table);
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
}
