package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Http;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Wrk;
import io.longpole.mock.MockPages;
import java.io.IOException;
import java.util.List;

/** What a request costs each part, with ten resources and with fifty. The cache is full, so a miss pays for its eviction. */
final class Scale {
    private static final int QUERIES = 200;

    private Scale() {}

    static Table run(Rig rig, Plan plan) throws IOException, InterruptedException {
        String settings = Plan.PATIENT
                + new Backends(rig, 50, MockPages::page, (resource, query) -> 5).settings()
                + "cache: {capacity: 32MB, near-cache: 0s}";
        ChildProcess manager = rig.service("manager", settings);
        ChildProcess broker = rig.service("broker", settings);
        var wrk = new Wrk(rig);
        var table = new Table("A request");
        for (int query = 1; query <= QUERIES; query++) {
            Http.get(broker.url() + Wrk.SEARCH + query);
        }
        for (boolean isHit : List.of(true, false)) {
            for (int round = 0; round <= plan.rounds(); round++) {
                for (int resources : List.of(10, 50)) {
                    String path = resources == 10 ? Wrk.SEARCH.replace("?", "?categories=ten&") : Wrk.SEARCH;
                    int seconds = round == 0 ? (plan.warmupSeconds() + 1) / 2 : plan.seconds();
                    double calls = Http.metric(broker, Usage.CALLS);
                    Usage before = Usage.soFar(rig, broker, manager);
                    Wrk.Run run = isHit ? wrk.repeat(broker, path, QUERIES, seconds) : wrk.miss(broker, path, seconds);
                    Usage each = Usage.soFar(rig, broker, manager).perRequestSince(before, run.requests());
                    if (isHit && Http.metric(broker, Usage.CALLS) != calls) {
                        throw new IllegalStateException("not every request was a hit");
                    }
                    if (round > 0) {
                        String row = (isHit ? "Hit in Redis, " : "Miss, ") + resources + " resources";
                        table.add(row, "Broker, µs", each.serverMicros());
                        table.add(row, "Redis, µs", each.redisMicros());
                        table.add(row, "Manager, µs", each.managerMicros());
                        table.add(row, "To and from Redis, KB", each.redisBytes() / 1024);
                    }
                }
            }
        }
        return table;
    }
}
