package io.longpole.simulator.sweep;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.CostSettings;
import io.longpole.simulator.parallel.Workers;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/** Runs every policy at every size, each run on one thread. */
public record Sweep(List<String> policies, List<CacheSize> sizes) {
    private static final int MAX_RUNS = 10_000;

    private record Job(String policy, CacheSize size) {}

    private record Outcome(Measures measures, Duration took) {}

    /** Refuses an unknown policy at once, so that a caller can check names before it reads a long log. */
    public Sweep {
        policies = policies.stream().distinct().toList();
        sizes = sizes.stream().distinct().toList();
        policies.forEach(Contenders::canonical);
        if (policies.isEmpty() || sizes.isEmpty() || (long) policies.size() * sizes.size() > MAX_RUNS) {
            throw new BadInputException("policies times sizes must give from 1 to " + MAX_RUNS + " runs");
        }
        if (sizes.stream().map(CacheSize::unit).distinct().count() > 1) {
            throw new BadInputException("all sizes must be in one unit: queries, entries or bytes");
        }
    }

    /**
     * Runs the sweep. To cancel it, interrupt this thread or throw from the callback.
     *
     * @param progress told often, and from any thread, what share of the work is done
     * @throws java.util.concurrent.CancellationException if interrupted
     */
    public SweepResult run(Scenario scenario, int threads, DoubleConsumer progress) {
        List<Job> jobs = Stream.concat(policies.stream(), Stream.of(Contenders.LRU))
                .flatMap(policy -> sizes.stream().map(size -> jobOf(policy, size)))
                .distinct()
                .toList();
        var contenders = new Contenders(scenario, policies);
        double work = (double) jobs.size() * scenario.log().size() + scenario.measuredRequests();
        var done = new AtomicLong();
        var runner = new TraceRunner(
                scenario,
                contenders.costModel(),
                requests -> progress.accept(Math.min(1, done.addAndGet(requests) / work)));

        Measures noCache = runner.withoutCache();
        if (noCache.cost() == 0) {
            throw new BadInputException(
                    scenario.settings().cost().kind() == CostSettings.Kind.MONEY
                            ? "no call has a fee, so there is no money to save; pass --fee, or take costs that have fees"
                            : "no call costs anything, so there is nothing to save");
        }
        Map<Job, Outcome> outcomes = new ConcurrentHashMap<>();
        Workers.forEachIndex(jobs.size(), threads, index -> {
            Job job = jobs.get(index);
            long start = System.nanoTime();
            Measures measures = runner.through(contenders.create(job.policy(), job.size()));
            outcomes.put(job, new Outcome(measures, Duration.ofNanos(System.nanoTime() - start)));
        });
        return new SweepResult(
                scenario,
                noCache,
                runsOf(policies, noCache, outcomes),
                runsOf(List.of(Contenders.LRU), noCache, outcomes));
    }

    private List<Run> runsOf(List<String> names, Measures noCache, Map<Job, Outcome> outcomes) {
        return names.stream()
                .flatMap(policy -> sizes.stream().map(size -> {
                    Outcome own = Objects.requireNonNull(outcomes.get(jobOf(policy, size)));
                    Outcome lru = Objects.requireNonNull(outcomes.get(jobOf(Contenders.LRU, size)));
                    double reduction = own.measures().reductionFrom(noCache);
                    double gain = reduction - lru.measures().reductionFrom(noCache);
                    return new Run(policy, size, own.measures(), reduction, gain, own.took());
                }))
                .toList();
    }

    /** The bound ignores its size, so one run serves for all. */
    private Job jobOf(String name, CacheSize size) {
        String policy = Contenders.canonical(name);
        return new Job(policy, policy.equals(Contenders.INFINITE) ? sizes.get(0) : size);
    }
}
