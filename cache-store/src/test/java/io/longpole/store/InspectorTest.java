package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.longpole.core.policy.Aging;
import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InspectorTest {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final QueryKey CATS = new QueryKey("cats", Map.of());

    private CacheStore store;
    private Inspector inspector;

    @BeforeEach
    void emptyStore() {
        redis.call("FLUSHALL");
        store = redis.store(1, Capacity.entries(100));
        inspector = new Inspector(redis.shards(1));
    }

    @Test
    void lagGrowsWhileNoManagerReadsAndEndsWhenOneHas() {
        ShardLease lease = store.lease(0);
        lease.acquire("policy", Capacity.entries(100));
        var report = new RequestReport(CATS, 1, List.of("a"), List.of());
        store.report(List.of(report, report, report)).await().indefinitely();

        await().until(() -> lag().age().toMillis() >= 100);
        assertThat(lag().events()).isEqualTo(2);

        assertThat(lease.read(Duration.ZERO)).hasSize(3);
        lease.evict(new Eviction(List.of(), Aging.NONE, 0, 0));
        assertThat(lag()).isEqualTo(new Inspector.Lag(0, Duration.ZERO));
    }

    @Test
    void anAppendedNoteKeepsItsLastLines() {
        List.of("one", "two", "three")
                .forEach(line -> inspector
                        .appendNote(CATS.id(), "lines", line, 2)
                        .await()
                        .indefinitely());

        assertThat(inspector.note(CATS.id(), "lines").await().indefinitely()).contains(Buffer.buffer("two\nthree"));
    }

    private Inspector.Lag lag() {
        return inspector.lag().await().indefinitely();
    }
}
