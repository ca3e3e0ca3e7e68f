package io.longpole.engine.store;

import io.longpole.engine.time.ManualScheduler;

class InMemorySpendTest extends SpendContract {
    private final InMemorySpend spend = new InMemorySpend(new InMemoryStore(new ManualScheduler()));

    @Override
    protected SpendStore spend() {
        return spend;
    }
}
