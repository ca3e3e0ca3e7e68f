package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Http;
import io.longpole.benchmarks.rig.Nginx;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.mock.MockPages;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Hits in the near cache and in Redis, beside nginx serving the same replies. */
final class Hits {
    private static final int QUERIES = 100;

    private final Rig rig;
    private final Plan plan;
    private final Wrk wrk;
    private final ChildProcess manager;
    private final ChildProcess near;
    private final ChildProcess far;
    private final Table table = new Table("Hits");

    Hits(Rig rig, Plan plan) throws IOException, InterruptedException {
        this.rig = rig;
        this.plan = plan;
        this.wrk = new Wrk(rig);
        String settings = Plan.PATIENT + new Backends(rig, 10, MockPages::page, (resource, query) -> 5).settings();
        this.manager = rig.service("manager", settings);
        this.near = rig.service("broker", settings);
        this.far = rig.service("broker", settings + "cache: {near-cache: 0s}");
    }

    Table run() throws IOException, InterruptedException {
        var servers = new LinkedHashMap<String, ChildProcess>();
        servers.put("nginx, stock", Nginx.start(rig, far, Nginx.STOCK, "1m", "").server());
        servers.put("Near cache", near);
        servers.put("nginx, tuned", Nginx.start(rig, far, Nginx.TUNED, "1m", "").server());
        servers.put("Redis", far);
        fill(servers.values());
        wrk.repeat(near, Wrk.SEARCH, QUERIES, plan.warmupSeconds());
        wrk.repeat(far, Wrk.SEARCH, QUERIES, plan.warmupSeconds());

        double calls = calls();
        var order = new ArrayList<>(servers.entrySet());
        for (int round = 0; round < plan.rounds(); round++) {
            var rates = new HashMap<String, Double>();
            for (Map.Entry<String, ChildProcess> server : order) {
                rates.put(server.getKey(), measure(server.getKey(), server.getValue()));
            }
            for (String ours : List.of("Near cache", "Redis")) {
                for (String nginx : List.of("stock", "tuned")) {
                    table.add(
                            ours,
                            "× " + nginx,
                            rates.getOrDefault(ours, 0.0) / rates.getOrDefault("nginx, " + nginx, 0.0));
                }
            }
            Collections.reverse(order);
        }
        if (calls() != calls) {
            throw new IllegalStateException("not every request was a hit");
        }
        return table;
    }

    /** Asks each server for each query, and checks that they all send the same but for the ages. */
    private void fill(Collection<ChildProcess> servers) throws IOException, InterruptedException {
        for (int query = 1; query <= QUERIES; query++) {
            Http.get(far.url() + Wrk.SEARCH + query);
            var bodies = new HashSet<String>();
            for (ChildProcess server : servers) {
                bodies.add(Http.get(server.url() + Wrk.SEARCH + query).replaceAll("\"age_s\":\\d+", ""));
            }
            if (bodies.size() != 1) {
                throw new IllegalStateException("the servers differ on query " + query);
            }
        }
    }

    private double measure(String row, ChildProcess server) throws IOException, InterruptedException {
        Usage before = Usage.soFar(rig, server, manager);
        Wrk.Run run = wrk.repeat(server, Wrk.SEARCH, QUERIES, plan.seconds());
        Usage each = Usage.soFar(rig, server, manager).perRequestSince(before, run.requests());
        boolean isOurs = server.name().equals("broker");
        if (!isOurs && each.lookUps() > 0.1) {
            throw new IllegalStateException("nginx did not answer from its cache");
        }
        table.add(row, "Requests a second", run.perSecond());
        table.add(row, "CPU, µs", isOurs ? each.micros() : each.serverMicros());
        if (isOurs) {
            table.add(row, "Redis look-ups", each.lookUps());
        }
        return run.perSecond();
    }

    private double calls() throws IOException, InterruptedException {
        return Http.metric(near, Usage.CALLS) + Http.metric(far, Usage.CALLS);
    }
}
