package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Searcher;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.mock.MockPages;
import io.vertx.core.Future;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/**
 * What a request that misses everything takes beyond its slowest resource, at 100 requests a second and with a full cache.
 * The same is measured with no broker between client and resource, which shows the machine's own delays.
 */
final class Miss {
    private static final int RESOURCES = 10;
    private static final int PER_SECOND = 100;

    /** A percentile needs more requests than a rate does. */
    private static final int ROUND_LENGTHS = 3;

    private final Rig rig;
    private final Plan plan;
    private final Map<Integer, Long> slowestNanos = new ConcurrentHashMap<>();
    private final Table table = new Table("Added to the slowest resource, ms");
    private int queries;

    Miss(Rig rig, Plan plan) {
        this.rig = rig;
        this.plan = plan;
    }

    Table run() throws IOException, InterruptedException {
        var backends = new Backends(rig, RESOURCES, MockPages::page, (resource, query) -> 5 * (resource + 1));
        String settings = backends.settings() + "cache: {capacity: 16MB}";
        rig.service("manager", settings);
        ChildProcess broker = rig.service("broker", settings);
        new Wrk(rig).miss(broker, Wrk.SEARCH, plan.warmupSeconds());

        var searcher = new Searcher(rig, broker.port());
        var direct = new Searcher(rig, backends.port());
        // Not counted: the JVMs are still compiling what the warm-up left.
        atAFixedRate(searcher, searcher::miss, PER_SECOND * plan.warmupSeconds());
        backends.tell((resource, query, nanos) -> slowestNanos.merge(query, nanos, Math::max));
        for (int round = 0; round < plan.rounds(); round++) {
            measure("A miss of all ten", searcher, searcher::miss);
            measure(
                    "No broker",
                    direct,
                    query -> direct.time(Backends.uri(RESOURCES - 1, query), (reply, body) -> true));
        }
        return table;
    }

    private void measure(String row, Searcher searcher, IntFunction<Future<Long>> request) {
        int first = queries;
        int count = PER_SECOND * ROUND_LENGTHS * plan.seconds();
        List<Long> nanos = atAFixedRate(searcher, request, count);
        var added = new double[count];
        Arrays.setAll(added, i -> (nanos.get(i) - Objects.requireNonNull(slowestNanos.remove(first + i))) / 1e6);
        Arrays.sort(added);
        table.add(row, "p50", added[count / 2]);
        table.add(row, "p99", added[count * 99 / 100]);
    }

    private List<Long> atAFixedRate(Searcher searcher, IntFunction<Future<Long>> request, int count) {
        int first = queries;
        queries += count;
        return searcher.atAFixedRate(count, PER_SECOND, index -> request.apply(first + index));
    }
}
