package io.longpole.benchmarks;

import static java.util.stream.Collectors.joining;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Searcher;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.mock.MockPages;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The first searches after {@code up} is ready, beside the same number once it is warm. Half of them are new, and five mocks take 50 ms. */
final class ColdStart {
    private static final int SEARCHES = 1_500;
    private static final int PER_SECOND = 150;

    private final Rig rig;
    private int queries;

    /** How many of the last searches were refused, or lacked a resource. */
    private long incomplete;

    ColdStart(Rig rig) {
        this.rig = rig;
    }

    Table run(Plan plan) throws IOException, InterruptedException {
        var table = new Table("Cold start");
        String settings = IntStream.range(0, 5)
                .mapToObj(i -> "  r" + i + ": {type: mock, latency: 50ms}\n")
                .collect(joining("", "resources:\n", ""));
        var practice = new Searcher(rig, new Backends(rig, 1, MockPages::page, (resource, query) -> 1).port());
        practice.atAFixedRate(SEARCHES, 10 * PER_SECOND, query -> practice.timeAny(Backends.uri(0, query)));
        for (int round = 0; round < plan.rounds(); round++) {
            long start = System.nanoTime();
            try (ChildProcess up = rig.up(settings)) {
                table.add("up", "Ready, s", (System.nanoTime() - start) / 1e9);
                var searcher = new Searcher(rig, up.port());
                double first = meanMillis(searcher, SEARCHES);
                table.add("up", "Refused or incomplete", (double) incomplete);
                meanMillis(searcher, PER_SECOND * plan.warmupSeconds());
                double warm = meanMillis(searcher, SEARCHES / 2);
                table.add("up", "First, mean ms", first);
                table.add("up", "Warm, mean ms", warm);
                table.add("up", "Ratio", first / warm);
            }
        }
        return table;
    }

    /** Every other search repeats one of the earlier ones. */
    private double meanMillis(Searcher searcher, int count) {
        var random = new Random(queries);
        int first = queries;
        queries += count;
        List<Searcher.Timed> replies = searcher.atAFixedRate(
                count,
                PER_SECOND,
                index -> searcher.timeAny(
                        Wrk.SEARCH + (first + (index % 2 == 0 ? index : 2 * random.nextInt(index / 2 + 1)))));
        incomplete = replies.stream().filter(reply -> !reply.isComplete()).count();
        return replies.stream()
                .mapToDouble(reply -> reply.nanos() / 1e6)
                .average()
                .orElseThrow();
    }
}
