package io.longpole.simulator.cost;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.query.QueryText;
import io.longpole.simulator.log.Call;
import io.longpole.simulator.log.QueryLog;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Calls that are worked out when needed. A table of them would not fit the memory for a long log. */
final class ModelledCosts implements CostSource {
    private final QueryLog log;
    private final List<String> names;
    private final Latencies latencies;
    private final double[] fees;
    private final long[] querySeeds;
    private final long[] sizeSeeds;
    private final double[] meanBytes;

    @FunctionalInterface
    interface Latencies {
        double millis(int resource, long querySeed, int request);
    }

    ModelledCosts(QueryLog log, List<String> names, Latencies latencies, double[] fees, Draws draws) {
        this.log = log;
        this.names = List.copyOf(names);
        this.latencies = latencies;
        this.fees = fees;
        this.querySeeds = IntStream.range(0, log.distinctQueries())
                .mapToLong(query -> QueryText.seedOf(log.text(query)))
                .toArray();
        var random = new SplittableRandom(draws.seed());
        this.sizeSeeds = random.longs(names.size()).toArray();
        double[] weights = random.doubles(names.size(), 1, 4).toArray();
        double scale =
                draws.meanEntryBytes() / DoubleStream.of(weights).average().orElseThrow();
        this.meanBytes = DoubleStream.of(weights).map(weight -> weight * scale).toArray();
    }

    @Override
    public List<String> resources() {
        return names;
    }

    @Override
    public List<Call> calls(int request, ResourceSet missed) {
        long querySeed = querySeeds[log.query(request)];
        List<Call> calls = new ArrayList<>(missed.size());
        for (int resource = 0; resource < fees.length; resource++) {
            if (missed.contains(resource)) {
                double spread = 0.5 + new SplittableRandom(querySeed ^ sizeSeeds[resource]).nextDouble();
                int bytes = Math.max(1, (int) (meanBytes[resource] * spread));
                calls.add(new Call(resource, latencies.millis(resource, querySeed, request), fees[resource], bytes));
            }
        }
        return calls;
    }
}
