package io.longpole.broker;

import io.longpole.input.settings.ServiceStart;
import io.longpole.store.service.StoreApplication;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Starts the broker. */
@QuarkusMain
public final class BrokerMain {
    private BrokerMain() {}

    public static void main(String[] arguments) {
        ServiceStart.prepare(arguments, settings -> {});
        Quarkus.run(StoreApplication.class);
    }
}
