package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Http;
import io.longpole.benchmarks.rig.Nginx;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Searcher;
import io.longpole.benchmarks.rig.Varnish;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.mock.MockPages;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Hits in the near cache and in Redis, beside nginx and Varnish serving the same replies. */
final class Hits {
    private static final int MANY = 3_000;

    /** So many queries are compared byte for byte. */
    private static final int COMPARED = 20;

    /** Holds about a tenth of {@link #MANY} replies of five resources. */
    private static final String SMALL_NEAR_CACHE = "cache: {near-cache-size: 12MB}\n";

    private final Rig rig;
    private final Plan plan;
    private final Wrk wrk;
    private final Table table = new Table("Hits");

    Hits(Rig rig, Plan plan) throws IOException {
        this.rig = rig;
        this.plan = plan;
        this.wrk = new Wrk(rig);
    }

    Table run() throws IOException, InterruptedException {
        // A run of a second only shows that the benchmark works.
        int many = plan.seconds() == 1 ? COMPARED : MANY;
        measure("five resources", 5, MockPages::page, "", List.of(1, many));
        measure("five resources, from Redis", 5, MockPages::page, SMALL_NEAR_CACHE, List.of(many));
        Optional<Backends.Source> prose = Prose.source();
        if (prose.isPresent()) {
            measure("ten resources of prose", 10, prose.get(), "", List.of(1));
        }
        return table;
    }

    private void measure(String shape, int resources, Backends.Source source, String more, List<Integer> workingSets)
            throws IOException, InterruptedException {
        String settings = Plan.PATIENT + more + new Backends(rig, resources, source, (resource, query) -> 1).settings();
        int most = Collections.max(workingSets);
        try (ChildProcess manager = rig.service("manager", settings);
                ChildProcess broker = rig.service("broker", settings);
                ChildProcess nginx = Nginx.start(rig, broker, "10m", "").server();
                ChildProcess varnish = Varnish.start(rig, broker)) {
            fill(broker, List.of(nginx, varnish), most);
            wrk.repeat(broker, Wrk.SEARCH, most, plan.warmupSeconds());
            double calls = Http.metric(broker, Usage.CALLS);
            for (int queries : workingSets) {
                compare(
                        (queries == 1 ? "One query, " : "%,d queries, ".formatted(queries)) + shape,
                        queries,
                        broker,
                        nginx,
                        varnish,
                        manager);
            }
            if (Http.metric(broker, Usage.CALLS) != calls) {
                throw new IllegalStateException("not every request was a hit");
            }
        }
        rig.ask("FLUSHALL");
    }

    /** Asks each server for each query, and checks that they all send the same but for the ages. */
    private void fill(ChildProcess broker, List<ChildProcess> proxies, int queries)
            throws IOException, InterruptedException {
        for (ChildProcess server :
                Stream.concat(Stream.of(broker), proxies.stream()).toList()) {
            new Searcher(rig, server.port()).askEach(queries);
        }
        for (int query = 1; query <= Math.min(queries, COMPARED); query++) {
            for (ChildProcess proxy : proxies) {
                if (!bodyOf(proxy, query).equals(bodyOf(broker, query))) {
                    throw new IllegalStateException("the servers differ on query " + query);
                }
            }
        }
    }

    private static String bodyOf(ChildProcess server, int query) throws IOException, InterruptedException {
        return Http.get(server.url() + Wrk.SEARCH + query).replaceAll("\"age_s\":\\d+", "");
    }

    private void compare(
            String row,
            int queries,
            ChildProcess broker,
            ChildProcess nginx,
            ChildProcess varnish,
            ChildProcess manager)
            throws IOException, InterruptedException {
        var order = new ArrayList<>(List.of(nginx, broker, varnish));
        for (int round = 0; round < plan.rounds(); round++) {
            var rates = new HashMap<ChildProcess, Double>();
            for (ChildProcess server : order) {
                double searches = Http.metric(broker, Usage.SEARCHES);
                Usage before = Usage.soFar(rig, broker, manager);
                Wrk.Run run = wrk.repeat(server, Wrk.SEARCH, queries, plan.seconds());
                rates.put(server, run.perSecond());
                if (server.equals(broker)) {
                    // The reports of its last hits are part of its work.
                    manager.await(this::isQuiet);
                    table.add(row, "Requests a second", run.perSecond());
                    table.add(
                            row,
                            "CPU, µs",
                            Usage.soFar(rig, broker, manager)
                                    .perRequestSince(before, run.requests())
                                    .micros());
                } else if (Http.metric(broker, Usage.SEARCHES) != searches) {
                    throw new IllegalStateException(server.name() + " did not answer from its cache");
                }
            }
            table.add(row, "nginx, a second", rates.getOrDefault(nginx, 0.0));
            table.add(row, "× nginx", rates.getOrDefault(broker, 0.0) / rates.getOrDefault(nginx, 0.0));
            table.add(row, "× Varnish", rates.getOrDefault(broker, 0.0) / rates.getOrDefault(varnish, 0.0));
            Collections.reverse(order);
        }
    }

    private boolean isQuiet() throws InterruptedException {
        long events = rig.state("sequence");
        Thread.sleep(250);
        return rig.state("sequence") == events && rig.isManagerIdle();
    }
}
