package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.Capacity;
import io.longpole.store.CacheStore;
import io.longpole.store.TestRedis;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A purge as a broker meets it at a bad moment. */
class PurgeIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @Test
    void aPurgeThatMissedTheFirstShardEmptiesTheNearCacheAndCutsNoDrainingShort(@TempDir Path folder) {
        CacheStore store = redis.store(2, Capacity.entries(100));
        try (var rig = new ServiceRig(redis, folder, "timeout: 10s, shards: 2", "cache: {near-cache: 1m}")) {
            Service broker = rig.resources("quick", "wait: 30s, timeout: 30s")
                    .resources("slow", "wait: 100ms, timeout: 50s, categories: [other]")
                    .start("broker")
                    .awaitReady();
            Http http = broker.http();
            assertThat(http.search("kept", "").statuses()).isEqualTo("quick=miss");
            CountDownLatch release = rig.upstream.hold("slow");
            assertThat(http.search("late", "&engines=slow").statuses()).isEqualTo("slow=timeout");

            // The first shard's mark stays as it was, as if its node had been out of the manager's reach.
            redis.strings("KEYS", "*:q:*").forEach(key -> redis.call("DEL", key));
            redis.call("HSET", "lp:{1}:state", "purge", "changed");
            patiently().until(() -> http.search("kept", "").statuses().equals("quick=miss"));
            store.purge(Optional.of("kept"), Optional.empty()).await().atMost(Program.MAX_WAIT);

            broker.program().process.toHandle().destroy();
            patiently().until(() -> !broker.isReady());
            release.countDown();
            broker.program().exitStatus();
        }

        assertThat(redis.strings("KEYS", "*:q:*"))
                .singleElement()
                .satisfies(key -> assertThat(redis.strings("HKEYS", key)).contains("b:slow"));
    }
}
