package io.longpole.store;

import io.longpole.engine.store.Store;
import io.longpole.engine.store.StoreContract;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

class RedisStoreTest extends StoreContract {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private CacheStore entries;
    private Store store;

    @BeforeEach
    void emptyStore() {
        redis.call("FLUSHALL");
        Shards shards = redis.shards(2);
        entries = new CacheStore(shards, StoreFixture.ROOMY);
        store = new RedisStore(shards, entries);
    }

    @Override
    protected Store store() {
        return store;
    }

    @Override
    protected void purge() {
        StoreFixture.await(entries.purge(Optional.empty(), Optional.empty()));
    }

    @Override
    protected void pass(Duration time) throws InterruptedException {
        Thread.sleep(time.toMillis());
    }
}
