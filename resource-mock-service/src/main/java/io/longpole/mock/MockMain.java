package io.longpole.mock;

import io.longpole.input.settings.ServiceStart;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Starts the mock service. */
@QuarkusMain
public final class MockMain {
    private MockMain() {}

    public static void main(String[] arguments) {
        ServiceStart.prepare(arguments, settings -> {});
        Quarkus.run(MockApplication.class);
    }
}
