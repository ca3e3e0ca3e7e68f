package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Searcher;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.engine.upstream.Result;
import io.longpole.mock.MockPages;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a quorum and a free first tier save on new queries, and what they lose in results. Each round draws five of the
 * resources whose measured latencies it is given, and asks the same queries in each way.
 */
final class Routes {
    private static final int RESOURCES = 5;
    private static final int QUERIES = 300;
    private static final int PER_SECOND = 30;
    private static final int TOP = 10;
    /** Query numbers that are this far apart get the same results and latencies, but are new to the cache. */
    private static final int STRIDE = 1_000;

    private final Rig rig;
    private final Map<String, List<Integer>> samples;
    private final int[][] latencies = new int[RESOURCES + 1][STRIDE];
    private final Table table = new Table("New queries");
    private int firstQuery;

    /** One reply. The last resource is the free one, and each of the others has the same fee. */
    private record Reply(double millis, long paidCalls, List<String> urls) {
        static Reply of(long nanos, String body) {
            var json = new JsonObject(body);
            return new Reply(
                    nanos / 1e6,
                    objects(json.getJsonArray("resources"))
                            .filter(resource -> !resource.getString("name").equals("r" + RESOURCES)
                                    && !resource.getString("status").equals("skipped"))
                            .count(),
                    objects(json.getJsonArray("results"))
                            .map(result -> result.getString("url"))
                            .toList());
        }

        private static Stream<JsonObject> objects(JsonArray array) {
            return IntStream.range(0, array.size()).mapToObj(array::getJsonObject);
        }
    }

    Routes(Rig rig, Path latencies) throws IOException {
        this.rig = rig;
        this.samples = LatencyFile.millisByResource(latencies);
        if (samples.size() < RESOURCES) {
            throw new IllegalArgumentException("the case routes needs the latencies of five resources or more");
        }
    }

    Table run(Plan plan) throws IOException, InterruptedException {
        var backends = new Backends(
                rig, RESOURCES + 1, Routes::page, (resource, query) -> latencies[resource][query % STRIDE]);
        ChildProcess broker = rig.service("broker", Plan.PATIENT + backends.settings(Duration.ofSeconds(3)) + """
                routes:
                  all: {tiers: [[r0, r1, r2, r3, r4]]}
                  quorum: {tiers: [[r0, r1, r2, r3, r4]], quorum: 4}
                  free: {tiers: [[r5], [r0, r1, r2, r3, r4]], min-results: 5}
                """);
        var searcher = new Searcher(rig, broker.port());
        for (int[] ofResource : latencies) {
            Arrays.fill(ofResource, 20);
        }
        ask(searcher, "free");
        for (int round = 0; round < plan.rounds(); round++) {
            drawLatencies(new Random(round));
            List<Reply> all = ask(searcher, "all");
            compare("All five", all, all);
            compare("A quorum of four", ask(searcher, "quorum"), all);
            compare("A free tier first", ask(searcher, "free"), all);
        }
        return table;
    }

    /** The free resource satisfies seven queries of ten. */
    private static List<Result> page(int resource, int query) {
        List<Result> page = MockPages.page(resource, query);
        return resource == RESOURCES && query % 10 >= 7 ? page.subList(0, 2) : page;
    }

    private void drawLatencies(Random random) {
        var names = new ArrayList<>(samples.keySet());
        Collections.shuffle(names, random);
        for (int resource = 0; resource < latencies.length; resource++) {
            List<Integer> measured = samples.getOrDefault(names.get(resource % names.size()), List.of());
            Arrays.setAll(latencies[resource], query -> measured.get(random.nextInt(measured.size())));
        }
    }

    private List<Reply> ask(Searcher searcher, String route) {
        firstQuery += STRIDE;
        int first = firstQuery;
        return searcher.atAFixedRate(QUERIES, PER_SECOND, index -> {
            var body = new AtomicReference<>("");
            return searcher.time(Wrk.SEARCH + (first + index) + "&route=" + route, (reply, text) -> {
                        body.set(text);
                        return String.valueOf(reply.getHeader("Cache-Status")).contains("fwd=miss");
                    })
                    .map(nanos -> Reply.of(nanos, String.valueOf(body.get())));
        });
    }

    private void compare(String row, List<Reply> replies, List<Reply> all) {
        table.add(row, "Mean wait, ms", mean(replies, Reply::millis));
        table.add(row, "Wait saved, %", 100 * (1 - mean(replies, Reply::millis) / mean(all, Reply::millis)));
        table.add(row, "Fees saved, %", 100 * (1 - mean(replies, Reply::paidCalls) / mean(all, Reply::paidCalls)));
        table.add(row, "Results", mean(replies, reply -> reply.urls().size()));
        long kept = 0;
        long top = 0;
        for (int query = 0; query < QUERIES; query++) {
            List<String> best = all.get(query).urls().stream().limit(TOP).toList();
            top += best.size();
            kept += best.stream().filter(replies.get(query).urls()::contains).count();
        }
        table.add(row, "Top ten kept, %", 100.0 * kept / top);
    }

    private static double mean(List<Reply> replies, ToDoubleFunction<Reply> figure) {
        return replies.stream().mapToDouble(figure).average().orElseThrow();
    }
}
