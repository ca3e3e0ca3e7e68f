package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static io.longpole.system.Installation.shardsHeldBy;
import static io.longpole.system.NetworkInstallation.SHARDS;
import static io.longpole.system.NetworkInstallation.awaitStoring;
import static io.longpole.system.NetworkInstallation.holds;
import static io.longpole.system.RecordingResources.QUICK;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.store.TestHost;
import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import io.longpole.system.History.Answer;
import io.longpole.system.History.Search;
import io.longpole.system.History.Split;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One partition at a time, under load. Each run also has to pass {@link HistoryChecks}. */
@Tag("slow")
class PartitionsIT {
    private static final int BUDGET = 10;
    private static final int SPARE_CLIENT = RecordedLoad.CLIENTS - 1;
    private static final long SEED = 1;

    @AutoClose
    private final Network network = new Network();

    @Test
    void aBrokerCutOffFromRedisAnswersFromTheResourcesAndSpendsNoBudget() throws IOException {
        try (var redis = TestRedisGroup.standalone(network.addHost());
                var system = new NetworkInstallation(network, redis, BUDGET)) {
            TestRedisProcess server = redis.servers().get(0);
            Deployment broker = system.brokers.get(0);
            system.survives(SEED, load -> {
                Runnable heal = network.cut(List.of(broker.host), List.of(server.host()));

                String stored = awaitStoring(load, 1, server);
                assertThat(answersTo(load.search(0, stored, QUICK)))
                        .extracting(Answer::status)
                        .containsOnly("miss");
                assertThat(answersTo(load.pay(0, SPARE_CLIENT)))
                        .extracting(Answer::reason)
                        .containsExactly("the client's budget cannot be checked, since Redis is out of reach");
                system.awaitPurges(12);
                assertThat(broker.running().orElseThrow().isReady()).isTrue();

                heal.run();
                awaitStoring(load, 0, server);
                system.awaitPurges(4);
            });
        }
    }

    @Test
    void aWriteThatACutHeldUpDoesNotBringBackWhatWasPurgedMeanwhile() throws IOException {
        try (var redis = TestRedisGroup.standalone(network.addHost());
                var system = new NetworkInstallation(network, redis, BUDGET)) {
            TestRedisProcess server = redis.servers().get(0);
            system.survives(SEED, load -> {
                String query = load.newQuery();
                Runnable heal = network.cut(List.of(system.brokers.get(0).host), List.of(server.host()));
                // The broker's kernel keeps sending the write, also after the broker has given up on it.
                load.search(0, query, QUICK);
                patiently().until(() -> load.purge(0, Optional.of(query), Optional.empty()));

                heal.run();
                awaitStoring(load, 0, server);
                system.awaitPurges(2);

                assertThat(holds(server, query))
                        .as("the purged query is stored")
                        .isFalse();
            });
        }
    }

    @Test
    void managersCutOffFromRedisLoseTheirShardsAndTheBrokersStopAtTheLimit() throws IOException {
        try (var redis = TestRedisGroup.standalone(network.addHost());
                var system = new NetworkInstallation(network, redis, BUDGET)) {
            List<TestHost> server = List.of(redis.servers().get(0).host());
            system.survives(SEED, load -> {
                awaitDivision(system, 2, 2);
                Runnable healFirst = network.cut(List.of(system.managers.get(0).host), server);
                awaitDivision(system, 0, SHARDS);
                assertThat(load.purge(0, Optional.empty(), Optional.empty())).isFalse();

                Runnable healSecond = network.cut(List.of(system.managers.get(1).host), server);
                awaitDivision(system, 0, 0);
                patiently()
                        .until(() ->
                                Audit.of(redis).entries() == SHARDS * NetworkInstallation.SHARD_CAPACITY * 11L / 10);

                healFirst.run();
                healSecond.run();
                awaitDivision(system, 2, 2);
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sentinel", "cluster"})
    void servicesCutOffWithTheOldPrimaryUseItUntilTheSplitHeals(String mode) throws IOException {
        try (var redis = start(mode);
                var system = new NetworkInstallation(network, redis, BUDGET)) {
            Failover failover = Failover.of(redis);
            system.survives(SEED, load -> {
                Duration start = system.history.now();
                Runnable heal = failover.cause(network, hostsOfSide(system, 0), hostsOfSide(system, 1));

                String lost = awaitStoring(load, 0, failover.old());
                awaitStoring(load, 1, failover.successor());
                // Each side has a record of its own, and can spend the whole budget.
                assertThat(spendAll(load, 0)).isBetween(1, BUDGET);
                assertThat(spendAll(load, 1)).isBetween(1, BUDGET);
                system.awaitPurges(8);
                assertThat(failover.old().isPrimary()).isTrue();

                heal.run();
                patiently().until(() -> !failover.old().isPrimary());
                awaitStoring(load, 0, failover.successor());
                system.history.splits.add(new Split(0, system.history.since(start)));
                assertThat(holds(failover.successor(), lost)).isFalse();
                assertThat(spendAll(load, 0) + spendAll(load, 1)).isZero();
                system.awaitPurges(4);
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sentinel", "cluster"})
    void servicesThatReachBothSidesOfASplitLeaveTheOldPrimary(String mode) throws IOException {
        try (var redis = start(mode);
                var system = new NetworkInstallation(network, redis, BUDGET)) {
            Failover failover = Failover.of(redis);
            system.survives(SEED, load -> {
                Duration start = system.history.now();
                Runnable heal = failover.cause(network, List.of(), List.of());

                IntStream.of(0, 1).forEach(side -> {
                    patiently().until(() -> {
                        String query = awaitStoring(load, side, failover.successor());
                        return load.purge(side, Optional.of(query), Optional.empty())
                                && !holds(failover.successor(), query);
                    });
                    system.history.splits.add(new Split(side, system.history.since(start)));
                });
                assertThat(spendAll(load, 0) + spendAll(load, 1)).isBetween(1, BUDGET);
                system.awaitPurges(8);
                assertThat(failover.old().isPrimary()).isTrue();

                heal.run();
                patiently().until(() -> !failover.old().isPrimary());
            });
        }
    }

    /** The primary with the first shard, which has the spend, and its replica. */
    private record Failover(TestRedisGroup redis, TestRedisProcess old, TestRedisProcess successor) {
        static Failover of(TestRedisGroup redis) {
            List<TestRedisProcess> servers = redis.servers();
            if (!redis.sentinels().isEmpty()) {
                return new Failover(redis, servers.get(0), servers.get(1));
            }
            // A node takes writes for this long after it is cut off. The others keep their short timeout, and depose
            // it.
            servers.get(2).ask(admin -> admin.configSet("cluster-node-timeout", "600000"));
            return new Failover(redis, servers.get(2), servers.get(5));
        }

        /** Cuts the old primary's host off, with some others on each side, until it is replaced. Returns what heals the cut. */
        Runnable cause(Network network, List<TestHost> withOld, List<TestHost> withSuccessor) {
            Stream<TestHost> others = Stream.concat(redis.servers().stream(), redis.sentinels().stream())
                    .map(TestRedisProcess::host)
                    .filter(host -> !host.equals(old.host()))
                    .distinct();
            Runnable heal = network.cut(
                    Stream.concat(Stream.of(old.host()), withOld.stream()).toList(),
                    Stream.concat(others, withSuccessor.stream()).toList());
            patiently().until(successor::isPrimary);
            return heal;
        }
    }

    private TestRedisGroup start(String mode) {
        return mode.equals("sentinel")
                ? TestRedisGroup.sentinel(network.addHosts(3))
                : TestRedisGroup.cluster(network.addHosts(6));
    }

    private static List<TestHost> hostsOfSide(NetworkInstallation system, int side) {
        return List.of(system.brokers.get(side).host, system.managers.get(side).host);
    }

    /** Makes paid calls through one broker until it says that the budget is spent, and returns how many it made. */
    private static int spendAll(RecordedLoad load, int broker) {
        var searches = new ArrayList<Search>();
        patiently().pollInSameThread().until(() -> {
            Search search = load.pay(broker, SPARE_CLIENT).orElseThrow();
            searches.add(search);
            return RecordedLoad.isOverBudget(search);
        });
        return (int) searches.stream()
                .filter(search -> !search.answers().get(0).results().isEmpty())
                .count();
    }

    private static List<Answer> answersTo(Optional<Search> search) {
        return search.orElseThrow().answers();
    }

    private static void awaitDivision(NetworkInstallation system, Integer... counts) {
        patiently()
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(() -> assertThat(system.managers)
                        .map(manager -> shardsHeldBy(manager.running().orElseThrow()))
                        .containsExactly(counts));
    }
}
