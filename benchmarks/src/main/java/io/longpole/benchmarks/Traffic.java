package io.longpole.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.benchmarks.rig.Rig;
import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.engine.store.StoredEntry;
import io.longpole.store.CacheStore;
import io.smallrye.mutiny.Uni;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes to the store what brokers would, far faster than they could. The bodies are tiny, since no manager reads them. */
final class Traffic {
    private static final int BATCH = 200;

    private static final int ENTRY_BYTES = 1_400;
    private static final long TTL_MILLIS = 3_600_000;

    private final CacheStore store;
    private final List<String> resources;
    private final SplittableRandom random = new SplittableRandom(1);
    private int queries;
    private int popular = 1;

    Traffic(Rig rig, int resources) {
        this.store = new CacheStore(rig.shards(), Capacity.entries(Integer.MAX_VALUE));
        this.resources = IntStream.range(0, resources).mapToObj(i -> "r" + i).toList();
    }

    String settings() {
        return resources.stream()
                .map(name -> "  " + name + ": {type: mock}\n")
                .collect(Collectors.joining("", "resources:\n", ""));
    }

    /** Stores so many queries. The first fifth of them are the popular ones, and have been asked for twice. */
    void fill(int count) {
        for (int done = 0; done < count; done += BATCH) {
            await(misses(Math.min(BATCH, count - done)));
        }
        popular = count / 5;
        await(List.of(store.report(IntStream.range(0, popular)
                .mapToObj(query -> report(query, true))
                .toList())));
    }

    /** A miss stores a new query for every resource. The other events are hits on a popular query. */
    void send(int events, int percentMisses) {
        for (int sent = 0; sent < events; sent += BATCH) {
            int misses = BATCH * percentMisses / 100;
            List<Uni<?>> commands = misses(misses);
            commands.add(store.report(random.ints(BATCH - misses, 0, popular)
                    .mapToObj(query -> report(query, true))
                    .toList()));
            await(commands);
        }
    }

    private List<Uni<?>> misses(int count) {
        var writes = new ArrayList<Uni<?>>();
        for (int i = 0; i < count; i++) {
            RequestReport report = report(queries++, false);
            writes.add(store.write(
                    report,
                    IntStream.range(0, resources.size())
                            .mapToObj(resource -> entry(report, resource))
                            .toList(),
                    CallStart.withoutRedis(System.nanoTime())));
        }
        return writes;
    }

    private RequestReport report(int query, boolean isHit) {
        var latencies = new SplittableRandom(query);
        return new RequestReport(
                new QueryKey("query " + query, Map.of()),
                System.currentTimeMillis(),
                resources,
                IntStream.range(0, resources.size())
                        .mapToObj(resource -> new ResourceUsage(
                                isHit, latencies.nextLong(1_000, 100_000L * (resource % 10 + 1)), ENTRY_BYTES))
                        .toList());
    }

    private StoredEntry entry(RequestReport report, int resource) {
        return new StoredEntry(
                new EntryHeader(
                        resources.get(resource),
                        random.nextLong(1, Long.MAX_VALUE),
                        ENTRY_BYTES,
                        report.served().get(resource).latencyMicros(),
                        0,
                        report.timeMillis(),
                        report.timeMillis() + TTL_MILLIS,
                        "AbCdEfGh"),
                ByteBuffer.wrap("[]".getBytes(UTF_8)));
    }

    private static void await(List<Uni<?>> commands) {
        Uni.combine().all().unis(commands).discardItems().await().indefinitely();
    }
}
