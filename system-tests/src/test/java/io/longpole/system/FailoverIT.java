package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two brokers and a manager on Sentinel and on Redis Cluster, with TLS and an ACL user. */
@Tag("slow")
class FailoverIT {
    @Test
    void sentinelReplacesAKilledPrimary() throws IOException {
        try (var redis = TestRedisGroup.sentinel();
                var system = new Installation(redis)) {
            system.survives(load -> {
                redis.servers().get(0).kill();

                patiently().until(redis.servers().get(1)::isPrimary);
                awaitStoring(system);
            });

            assertUpRefuses(system, "\"cache\"", "other", "it knows no master named other");
        }
    }

    @Test
    void aClusterOfSixLosesAPrimaryAndIsThenResharded() throws IOException {
        try (var redis = TestRedisGroup.cluster(true);
                var system = new Installation(redis)) {
            system.survives(load -> {
                // It has the first shard, and with it what all shards share.
                TestRedisProcess lost = redis.servers().get(2);
                assertThat(lost.<Boolean>ask(admin -> admin.exists("lp:{0}:state")))
                        .isTrue();
                lost.kill();

                load.awaitMore(10, "a=hit");
                patiently().until(redis.servers().get(5)::isPrimary);
                awaitStoring(system);
            });

            assertReshardKeepsEverything(system);
            assertUpRefuses(system, "\"longpole\"", "nobody", "WRONGPASS");
        }
    }

    private static void assertReshardKeepsEverything(Installation system) {
        Service manager = system.managers.get(0);
        Service broker = system.tunedBroker();
        double rebuilds = manager.http().metric("longpole_rebuilds_total");
        manager.http().send("PATCH", "/api/cache", "{\"capacity\": \"100000 entries\"}", Installation.AS_ADMIN);
        patiently().until(() -> manager.http().metric("longpole_rebuilds_total") >= rebuilds + Installation.SHARDS);
        awaitStoring(system);
        long before = system.entries();

        try (Load load = system.load("")) {
            Program reshard = reshard(system, "7");
            assertThat(reshard.exitStatus()).as(reshard.err()).isZero();
            assertThat(reshard.out()).containsPattern("Moved [1-9][\\d,]* queries.*longpole.redis.shards: 7");

            awaitStoring(system);
            system.awaitDivision(7);

            // Their settings still hold the old count.
            system.addManager();
            system.awaitDivision(4, 3);
            system.addBroker();
            system.stop(manager);
            system.stop(broker);
            load.awaitMore(20, "a=hit");
        }

        assertThat(system.awaitTrueBooks().entries()).isGreaterThanOrEqualTo(before);
        assertThat(system.status().path("capacity").asText()).isEqualTo("100000 entries");
        assertThat(system.status().path("shards").asInt()).isEqualTo(7);

        assertThat(reshard(system, "2").exitStatus()).isZero();
        awaitStoring(system);
        system.managers
                .get(0)
                .http()
                .send("PATCH", "/api/cache", "{\"capacity\": \"90 entries\"}", Installation.AS_ADMIN);
        assertThat(system.awaitTrueBooks().entries()).isBetween(1L, 90L);

        Program refused = reshard(system, "0");
        assertThat(refused.exitStatus()).isEqualTo(2);
        assertThat(refused.err())
                .isEqualToIgnoringNewLines("longpole: --shards: expected a whole number from 1 to 256, not '0'");
    }

    /** The command checks Redis by itself, over TLS too, before it starts anything. */
    private static void assertUpRefuses(Installation system, String right, String wrong, String reason)
            throws IOException {
        Path mistaken = Files.writeString(
                Path.of(system.settings + ".wrong"),
                Files.readString(system.settings).replace(right, wrong));
        try (Program up = Program.longpole("up", "--config", mistaken, "--port", Program.freePorts())) {
            assertThat(up.exitStatus()).isEqualTo(2);
            assertThat(up.err()).contains("cannot use Redis at", reason);
        }
    }

    /** Waits until twenty new queries in a row are stored, which takes every shard. */
    private static void awaitStoring(Installation system) {
        Http broker = system.tunedBroker().http();
        patiently()
                .until(() -> IntStream.range(0, 20)
                        .allMatch(i -> broker.search("new " + System.nanoTime(), "")
                                .header("Cache-Status")
                                .contains("stored")));
    }

    private static Program reshard(Installation system, String shards) {
        return Program.longpole("reshard", "--config", system.settings, "--shards", shards);
    }
}
