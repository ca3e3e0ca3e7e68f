package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Http;
import io.longpole.benchmarks.rig.Rig;
import java.io.IOException;
import java.util.List;

/**
 * How soon a manager takes over a full shard, how much heap that takes, and how fast it then works off a backlog of
 * events. It runs the default policy and shadows.
 */
final class Manager {
    /** Entries that a backlog's events name: 50,000 events with ten resources. */
    private static final int BACKLOG = 500_000;

    private static final int PERCENT_MISSES = 20;
    private static final int WARMUP_ROUNDS = 2;

    private record Shape(int entries, int resources) {}

    private Manager() {}

    static Table run(Rig rig, Plan plan) throws IOException, InterruptedException {
        var table = new Table("A manager");
        for (Shape shape : List.of(new Shape(100_000, 10), new Shape(1_000_000, 10), new Shape(1_000_000, 50))) {
            rig.ask("FLUSHALL");
            measure(rig, plan, shape, table);
        }
        return table;
    }

    private static void measure(Rig rig, Plan plan, Shape shape, Table table) throws IOException, InterruptedException {
        String row = "%,d entries, %d resources".formatted(shape.entries(), shape.resources());
        var traffic = new Traffic(rig, shape.resources());
        traffic.fill(shape.entries() / shape.resources() + 1);
        String settings = "cache: {capacity: " + shape.entries() + " entries}\n" + traffic.settings();

        long started = System.nanoTime();
        try (ChildProcess manager = rig.service("manager", settings, "-Xmx300m")) {
            manager.await(() -> rig.state("entries") <= shape.entries());
            table.add(row, "Start to first eviction, s", (System.nanoTime() - started) / 1e9);
            addMemory(table, row, "then", plan, manager);
        }
        // Its lease would last five more seconds.
        rig.ask("DEL", "lp:{0}:lease");

        try (ChildProcess manager = rig.service("manager", settings, "-Xmx512m")) {
            manager.await(() -> Http.metric(manager, "longpole_shards_held") == 1);
            int events = BACKLOG / shape.resources();
            for (int round = -WARMUP_ROUNDS; round < plan.rounds(); round++) {
                double cpuBefore = manager.cpuMicros();
                double mixedSeconds = workOffABacklog(rig, manager, () -> traffic.send(events / 2, PERCENT_MISSES));
                double cpuMicros = manager.cpuMicros() - cpuBefore;
                double hitSeconds = workOffABacklog(rig, manager, () -> traffic.send(events / 2, 0));
                if (round >= 0) {
                    table.add(row, "Events a second", events / mixedSeconds);
                    table.add(row, "CPU for one, µs", cpuMicros / events);
                    table.add(row, "Hits a second", events / hitSeconds);
                }
            }
            if (rig.state("entries") > shape.entries() || Http.metric(manager, "longpole_rebuilds_total") != 1) {
                throw new IllegalStateException("the manager did not keep up, and rebuilt its index");
            }
            table.add(row, "Queries at the end", (double)
                    rig.ask("ZCARD", "lp:{0}:queries").toLong());
            addMemory(table, row, "at the end", plan, manager);
        }
    }

    private static void addMemory(Table table, String row, String when, Plan plan, ChildProcess manager)
            throws IOException, InterruptedException {
        if (plan.isNative()) {
            table.add(row, "Resident " + when + ", MB", manager.residentMegabytes());
        } else {
            table.add(row, "Live heap " + when + ", MB", manager.liveHeapMegabytes());
        }
    }

    /** The backlog is made while the manager is frozen, in two parts that each take less time than it waits for Redis. */
    private static double workOffABacklog(Rig rig, ChildProcess manager, Runnable sendHalf)
            throws IOException, InterruptedException {
        // Writes would otherwise stop a tenth over the capacity.
        rig.ask("HSET", "lp:{0}:state", "capacity", Integer.MAX_VALUE);
        long nanos = 0;
        for (int part = 0; part < 2; part++) {
            manager.signal("STOP");
            sendHalf.run();
            long start = System.nanoTime();
            manager.signal("CONT");
            manager.await(rig::isManagerIdle);
            nanos += System.nanoTime() - start;
        }
        return nanos / 1e9;
    }
}
