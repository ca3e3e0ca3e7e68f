package io.longpole.store;

import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.engine.store.StoredEntry;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

abstract class StoreFixture {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    static final List<String> BOTH = List.of("a", "b");
    static final List<ResourceUsage> SERVED = List.of(
            new ResourceUsage(true, 1_500, 300),
            new ResourceUsage(false, 9_000, 0)
                    .inSearch(new ResourceUsage.Place(1, 2, true), new ResourceUsage.TopShare(3, 10)));
    static final Capacity ROOMY = Capacity.entries(10_000);

    CacheStore store;

    @BeforeEach
    void emptyStore() {
        redis.call("CONFIG", "SET", "maxmemory", "0");
        redis.call("FLUSHALL");
        store = redis.store(1, ROOMY);
    }

    int write(String query, StoredEntry... entries) {
        return await(store.write(request(query), List.of(entries), CallStart.withoutRedis(System.nanoTime())));
    }

    Map<String, StoredEntry> lookUp(String query) {
        return await(store.lookUp(id(query), BOTH));
    }

    static StoredEntry entry(String resource, int latencyMillis) {
        return TestRedis.entry(resource, latencyMillis, 100, Long.MAX_VALUE);
    }

    static RequestReport request(String query) {
        return new RequestReport(new QueryKey(query, Map.of()), 1_000, BOTH, SERVED);
    }

    static QueryId id(String query) {
        return request(query).key().id();
    }

    static <T> T await(Uni<T> uni) {
        return uni.await().atMost(Duration.ofSeconds(30));
    }
}
