package io.longpole.simulator.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.longpole.core.policy.Policies;
import io.longpole.input.settings.CostSettings;
import io.longpole.input.settings.CostSettings.Kind;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.log.Logs;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.sweep.SweepResult.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SweepTest {
    private static final String QUICK = "{\"name\":\"quick\",\"latency_ms\":100,\"bytes\":10,\"fee\":3}";
    private static final String SLOW = "{\"name\":\"slow\",\"latency_ms\":400,\"bytes\":10,\"fee\":1}";
    private static final String FAILED = "{\"name\":\"slow\",\"latency_ms\":200}";

    /** A miss, a partial hit whose slow resource fails, the same again with an answer, and an hour later a full hit. */
    private static final QueryLog RECORDED = Logs.of(record(0, "a", QUICK)
            + record(1, "a", QUICK, FAILED)
            + record(2, "a", QUICK, SLOW)
            + record(60, "a", QUICK, SLOW));

    private static final Scenario GENERATED = Scenarios.generated(3_000);

    @Test
    void measuresFollowTheRecordedCalls() {
        Run run = runRecorded(Scenarios.TIME, Optional.empty());

        assertThat(run.costReduction()).isCloseTo(100 * (1 - 700 / 1100.0), within(1e-9));
        assertThat(run.measures().hitRate()).isCloseTo(100 * 4 / 7.0, within(1e-9));
        assertThat(run.measures().fullHitRate()).isEqualTo(25);
        assertThat(run.measures().upstreamCalls()).isEqualTo(3);
        assertThat(run.measures().money()).isEqualTo(4);
        assertThat(run.measures().waitMs().mean()).isEqualTo(175);
        assertThat(run.measures().waitMs().p50()).isCloseTo(100, within(0.1));
        assertThat(run.measures().waitMs().p99()).isCloseTo(400, within(0.4));
    }

    @Test
    void eachKindOfCostIsCounted(@TempDir Path folder) throws IOException {
        Path prices = Files.writeString(folder.resolve("prices"), "1\n3\n");
        var dearSecondHour = new CostSettings(Kind.PRICED, 0, Optional.of(prices));

        assertThat(runRecorded(new CostSettings(Kind.MONEY, 0, Optional.empty()), Optional.empty())
                        .costReduction())
                .isCloseTo(100 * (1 - 4 / 14.0), within(1e-9));
        assertThat(runRecorded(new CostSettings(Kind.BLEND, 10, Optional.empty()), Optional.empty())
                        .costReduction())
                .isCloseTo(100 * (1 - 11 / 25.0), within(1e-9));
        assertThat(runRecorded(dearSecondHour, Optional.empty()).costReduction())
                .isCloseTo(100 * 600 / 950.0, within(1e-9));
    }

    @Test
    void eachEntryExpiresByItsOwnCall() {
        Run run = runRecorded(Scenarios.TIME, Optional.of(Duration.ofMinutes(59)));

        assertThat(run.measures().waitMs().mean()).isEqualTo(200);
    }

    @Test
    void entryThatWasEvictedAndFetchedAgainOutlivesItsFirstExpiry() {
        QueryLog log =
                Logs.of(record(0, "a", SLOW) + record(1, "b", SLOW) + record(9, "a", SLOW) + record(11, "a", SLOW));
        Scenario scenario = scenario(log, Scenarios.TIME, Optional.of(Duration.ofMinutes(10)));

        assertThat(Scenarios.run(scenario, "ql-lru", 1).measures().hitRate()).isEqualTo(25);
    }

    static Stream<String> policies() {
        return Stream.concat(Policies.names().stream(), Stream.of("caffeine", "sdc:static-fc+gpacs"));
    }

    @ParameterizedTest
    @MethodSource("policies")
    void everyPolicySavesSomethingButNoMoreThanTheBound(String policy) {
        List<Run> runs = new Sweep(List.of(policy, "infinite"), List.of(CacheSize.queries(20)))
                .run(GENERATED, 2, done -> {})
                .runs();

        assertThat(runs.get(0).costReduction())
                .isPositive()
                .isLessThanOrEqualTo(runs.get(runs.size() - 1).costReduction());
    }

    @Test
    void runsComeInTheOrderAskedWhateverTheThreads() {
        var sweep = new Sweep(List.of("GPACS", "ql-lru"), List.of(CacheSize.queries(50), CacheSize.queries(5)));
        List<Double> shares = new CopyOnWriteArrayList<>();

        List<Run> runs = sweep.run(GENERATED, 4, done -> {}).runs();

        assertThat(runs.stream().map(run -> run.policy() + " " + run.size().amount()))
                .containsExactly("GPACS 50", "GPACS 5", "ql-lru 50", "ql-lru 5");
        assertThat(runs.get(1).gainOverLru())
                .isEqualTo(runs.get(1).costReduction() - runs.get(3).costReduction());
        assertThat(sweep.run(GENERATED, 1, shares::add).runs().stream().map(Run::measures))
                .isEqualTo(runs.stream().map(Run::measures).toList());
        assertThat(shares).isNotEmpty().isSorted().allMatch(share -> share > 0 && share <= 1);
    }

    @Test
    void interruptCancelsTheSweep() {
        Thread caller = Thread.currentThread();
        var sweep = new Sweep(List.of("gpacs"), List.of(CacheSize.queries(5)));

        assertThatThrownBy(() -> sweep.run(GENERATED, 1, done -> caller.interrupt()))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void queueAgreesWithThePollaczekKhinchineFormula() {
        var processors = new QueueingModel(new Load(5, 1));
        for (int request = 0; request < 200_000; request++) {
            processors.serve(100);
        }

        assertThat(processors.outcome().utilization()).isEqualTo(50);
        assertThat(processors.outcome().responseMs()).isCloseTo(150, within(2.0));
    }

    @Test
    void defaultSizesSuitTheLog() {
        assertThat(CacheSize.usualFor(3_557))
                .extracting(CacheSize::amount)
                .containsExactly(10L, 20L, 50L, 100L, 200L, 500L, 1000L);
        assertThat(CacheSize.usualFor(1)).containsExactly(CacheSize.queries(1));
    }

    private static Run runRecorded(CostSettings cost, Optional<Duration> ttl) {
        return Scenarios.run(scenario(RECORDED, cost, ttl), "gpacs", 10);
    }

    private static Scenario scenario(QueryLog log, CostSettings cost, Optional<Duration> ttl) {
        return new Scenario(log, CostSource.recordedIn(log), 0, Scenarios.saving(cost), 0, ttl, Optional.empty());
    }

    private static String record(int minute, String query, String... calls) {
        return "{\"v\":1,\"time\":%d,\"query\":\"%s\",\"resources\":%s}%n"
                .formatted(minute * 60, query, List.of(calls));
    }
}
