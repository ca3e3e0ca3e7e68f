package io.longpole.engine.store;

import io.longpole.engine.time.ManualScheduler;

class InMemoryAgreementTest extends AgreementContract {
    private final AgreementStore store = new InMemoryAgreement(new InMemoryStore(new ManualScheduler()));

    @Override
    protected AgreementStore store() {
        return store;
    }
}
