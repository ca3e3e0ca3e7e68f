package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Searcher;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.mock.MockPages;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** New queries at three times the rate that a broker can serve, sent without waiting for replies. Five resources take 50 ms. */
final class Overload {
    private static final int FACTOR = 3;
    private static final int ROUND_LENGTHS = 3;

    private final Rig rig;
    private int queries;

    Overload(Rig rig) {
        this.rig = rig;
    }

    Table run(Plan plan) throws IOException, InterruptedException {
        var table = new Table("Overload");
        var latency = new AtomicInteger(1);
        String settings = "cache: {capacity: 32MB}\n"
                + new Backends(rig, 5, MockPages::page, (resource, query) -> latency.get())
                        .settings(Duration.ofSeconds(3));
        rig.service("manager", settings);
        ChildProcess broker = rig.service("broker", settings);
        var wrk = new Wrk(rig);
        wrk.miss(broker, Wrk.SEARCH, plan.warmupSeconds());
        var searcher = new Searcher(rig, broker.port());
        for (int round = 0; round < plan.rounds(); round++) {
            // With quick resources, 32 clients keep it busy.
            latency.set(1);
            double capacity = wrk.miss(broker, Wrk.SEARCH, plan.seconds()).perSecond();
            latency.set(50);
            int rate = (int) (FACTOR * capacity);
            int first = queries;
            queries += rate * ROUND_LENGTHS * plan.seconds();
            long start = System.nanoTime();
            List<Searcher.Timed> replies = searcher.atAFixedRate(
                    queries - first, rate, index -> searcher.timeAny(Wrk.SEARCH + (first + index)));
            double served =
                    replies.stream().filter(Searcher.Timed::isComplete).count() / ((System.nanoTime() - start) / 1e9);
            String row = "Three times its rate";
            table.add(row, "It can serve, a second", capacity);
            table.add(row, "It serves", served);
            table.add(row, "Kept, %", 100 * served / capacity);
            table.add(row, "Incomplete", (double) replies.stream()
                    .filter(reply -> reply.status() == 200 && !reply.isComplete())
                    .count());
            table.add(row, "A reply, median ms", medianMillis(replies, 200));
            table.add(row, "A refusal, median ms", medianMillis(replies, 503));
        }
        return table;
    }

    /** 0 if there is none. */
    private static double medianMillis(List<Searcher.Timed> replies, int status) {
        long[] nanos = replies.stream()
                .filter(reply -> reply.status() == status)
                .mapToLong(Searcher.Timed::nanos)
                .sorted()
                .toArray();
        return nanos.length == 0 ? 0 : nanos[nanos.length / 2] / 1e6;
    }
}
