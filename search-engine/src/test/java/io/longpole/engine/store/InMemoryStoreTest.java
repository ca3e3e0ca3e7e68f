package io.longpole.engine.store;

import io.longpole.engine.time.ManualScheduler;
import java.time.Duration;

class InMemoryStoreTest extends StoreContract {
    private final ManualScheduler scheduler = new ManualScheduler();
    private final InMemoryStore store = new InMemoryStore(scheduler);

    @Override
    protected Store store() {
        return store;
    }

    @Override
    protected void purge() {
        store.purge();
    }

    @Override
    protected void pass(Duration time) {
        scheduler.advance(time);
    }
}
