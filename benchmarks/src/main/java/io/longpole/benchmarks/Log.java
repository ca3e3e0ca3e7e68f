package io.longpole.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Http;
import io.longpole.benchmarks.rig.Nginx;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Wrk;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A log replayed against resources with measured latencies, once through nginx in front of a broker that caches nothing,
 * and once through Longpole's cache under each policy. nginx holds 200 replies, and Longpole as many bytes.
 */
final class Log {
    private static final int REPLIES = 200;

    /**
     * nginx evicts at once only when its table of keys is full, and the table grows by 32 keys at a time. This one has
     * 224, of which requests under way take about twenty at this rate and scale.
     */
    private static final String ZONE = "36k";

    private static final double TIME_SCALE = 0.05;
    private static final String RATE = "400";
    private static final String UNCACHED = "no-cache, no-store";

    private final Rig rig;
    private final Path log;
    private final ChildProcess mock;
    private final String settings;
    private final Table table = new Table("Replayed log");

    Log(Rig rig, Path log, Path latencies) throws IOException, InterruptedException {
        this.rig = rig;
        this.log = log;
        var resources = new StringBuilder("resources:\n");
        for (String name : LatencyFile.millisByResource(latencies).keySet()) {
            resources.append("""
                      %s:
                        type: mock
                        latency: {samples: %s, of: %1$s, scale: %s}
                        latency-draw: per-call
                        wait: 1m
                        timeout: 1m
                    """.formatted(Json.encode(name), Json.encode(latencies.toString()), TIME_SCALE));
        }
        this.mock = rig.service("mock", resources.toString());
        this.settings = Plan.PATIENT + resources + "mock-url: " + mock.url() + "\n";
    }

    Table run(Plan plan) throws IOException, InterruptedException {
        ChildProcess broker = rig.service("broker", settings + "cache: {near-cache: 0s}");
        long capacity = 0;
        for (int query = 0; query < REPLIES; query++) {
            // As long as the queries of the logs that have been measured, since a result quotes its query.
            capacity += Http.get(broker.url() + "/search?format=json&q=q" + (1_000 + query), "Cache-Control", UNCACHED)
                    .getBytes(UTF_8)
                    .length;
        }
        warmUp(broker, plan);

        var order = new ArrayList<>(List.of("nginx", "gpacs", "adaptive"));
        for (int round = 0; round < plan.rounds(); round++) {
            var means = new HashMap<String, Double>();
            for (String cache : order) {
                means.put(cache, cache.equals("nginx") ? throughNginx(broker) : throughOurs(broker, cache, capacity));
            }
            double nginx = Objects.requireNonNull(means.remove("nginx"));
            means.forEach((policy, mean) -> table.add(policy, "Below nginx, %", 100 * (1 - mean / nginx)));
            Collections.reverse(order);
        }
        return table;
    }

    private void warmUp(ChildProcess broker, Plan plan) throws IOException, InterruptedException {
        var wrk = new Wrk(rig);
        int seconds = (plan.warmupSeconds() + 1) / 2;
        wrk.miss(broker, Wrk.SEARCH, seconds);
        wrk.repeat(broker, Wrk.SEARCH, REPLIES, seconds);
    }

    private double throughNginx(ChildProcess broker) throws IOException, InterruptedException {
        Nginx nginx = Nginx.start(rig, broker, ZONE, UNCACHED);
        try (ChildProcess server = nginx.server()) {
            var held = new CopyOnWriteArrayList<Long>();
            long timer = rig.vertx().setPeriodic(1_000, due -> held.add(nginx.repliesHeld()));
            double mean = replay("nginx", server);
            rig.vertx().cancelTimer(timer);
            table.add("nginx", "Queries held", (double)
                    held.stream().sorted().toList().get(held.size() / 2));
            return mean;
        }
    }

    private double throughOurs(ChildProcess broker, String policy, long capacity)
            throws IOException, InterruptedException {
        rig.ask("FLUSHALL");
        try (ChildProcess manager =
                rig.service("manager", settings + "cache: {policy: %s, capacity: %dB}".formatted(policy, capacity))) {
            manager.await(() -> Http.metric(manager, "longpole_shards_held") == 1);
            double mean = replay(policy, broker);
            manager.await(rig::isManagerIdle);
            if (rig.state("bytes") > capacity) {
                throw new IllegalStateException("the cache ended over its capacity");
            }
            table.add(policy, "Queries held", (double)
                    rig.ask("ZCARD", "lp:{0}:queries").toLong());
            return mean;
        }
    }

    private double replay(String row, ChildProcess server) throws IOException, InterruptedException {
        long calls = calls();
        var result = new JsonObject(rig.longpole(
                "replay",
                log.toString(),
                "--url",
                server.url(),
                "--rate",
                RATE,
                "--warmup",
                "60%",
                "--format",
                "json"));
        if (result.getLong("errors") + result.getLong("incomplete_replies") > 0) {
            throw new IllegalStateException("requests failed: " + result);
        }
        JsonObject latency = result.getJsonObject("latency_ms");
        table.add(row, "Mean, ms", latency.getDouble("mean"));
        table.add(row, "p50", latency.getDouble("p50"));
        table.add(row, "p99", latency.getDouble("p99"));
        table.add(row, "Calls in the whole log", (double) (calls() - calls));
        return latency.getDouble("mean");
    }

    private long calls() throws IOException, InterruptedException {
        return new JsonObject(Http.get(mock.url() + "/calls"))
                .stream()
                        .mapToLong(count -> ((Number) count.getValue()).longValue())
                        .sum();
    }
}
