package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Rig;
import io.longpole.benchmarks.rig.Searcher;
import io.longpole.mock.MockPages;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** 2,000 clients that each miss everything, wait for a slow resource, and ask again at once. The cache fills and evicts. */
final class Soak {
    private static final int CLIENTS = 2_000;
    private static final int RESOURCES = 10;
    private static final int SLOW_MILLIS = 15_000;

    private final Rig rig;
    private final AtomicInteger queries = new AtomicInteger();
    private final AtomicInteger replies = new AtomicInteger();
    private final AtomicInteger errors = new AtomicInteger();
    private volatile boolean isOver;

    Soak(Rig rig) {
        this.rig = rig;
    }

    Table run(Plan plan, int minutes) throws IOException, InterruptedException {
        // The resources take turns at being slow, so none comes to its concurrency limit.
        var backends = new Backends(
                rig, RESOURCES, MockPages::page, (resource, query) -> query % RESOURCES == resource ? SLOW_MILLIS : 50);
        String settings = backends.settings() + "cache: {capacity: 32MB}";
        // The histories of the policy and its shadows outgrow 150 MB on a JVM. docs/cluster.md gives one shard 250.
        ChildProcess manager = rig.service("manager", settings, plan.isNative() ? "-Xmx150m" : "-Xmx256m");
        // An executable's collector copies all that is live, which here is half of 512 MB.
        ChildProcess broker = rig.service("broker", settings, plan.isNative() ? "-Xmx1g" : "-Xmx512m");

        var searcher = new Searcher(rig, broker.port());
        for (int client = 0; client < CLIENTS; client++) {
            rig.vertx().setTimer(1 + 2L * client * SLOW_MILLIS / CLIENTS, due -> askAgainAndAgain(searcher));
        }
        Thread.sleep(2L * SLOW_MILLIS);

        var table = new Table("Soak, minute");
        for (int minute = 1; minute <= minutes; minute++) {
            Thread.sleep(Duration.ofMinutes(1).toMillis());
            String row = Integer.toString(minute);
            table.add(row, "In flight", queries.get() - replies.get() - errors.get());
            table.add(row, "Replies", replies.get());
            table.add(row, "Errors", errors.get());
            table.add(row, "Broker, resident MB", broker.residentMegabytes());
            table.add(row, "Manager, resident MB", manager.residentMegabytes());
            table.add(row, "Redis, MB", rig.info("used_memory:") / (1 << 20));
            if (!plan.isNative()) {
                table.add(row, "Broker, live heap MB", broker.liveHeapMegabytes());
            }
        }
        isOver = true;
        if (errors.get() > 0) {
            throw new IllegalStateException("requests failed:\n" + table);
        }
        return table;
    }

    private void askAgainAndAgain(Searcher searcher) {
        searcher.miss(queries.incrementAndGet()).onComplete(reply -> {
            if (isOver) {
                return;
            }
            if (reply.succeeded()) {
                replies.incrementAndGet();
            } else if (errors.incrementAndGet() == 1) {
                System.err.println("The first error: " + reply.cause());
            }
            askAgainAndAgain(searcher);
        });
    }
}
