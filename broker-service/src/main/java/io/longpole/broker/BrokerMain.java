package io.longpole.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.broker.check.Check;
import io.longpole.input.settings.ServiceStart;
import io.longpole.input.settings.Settings;
import io.longpole.service.StoreApplication;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.PrintStream;
import java.util.List;

/** Starts the broker, or with {@code check} tries its resources and ends. */
@QuarkusMain
public final class BrokerMain {
    private BrokerMain() {}

    public static void main(String[] arguments) {
        if (arguments.length > 0 && arguments[0].equals(Check.COMMAND)) {
            System.exit(Check.run(
                    List.of(arguments).subList(1, arguments.length),
                    Settings.environmentOf(System.getenv(), System.getProperties()),
                    new PrintStream(System.out, false, UTF_8)));
        }
        ServiceStart.prepare(arguments, settings -> {});
        Quarkus.run(StoreApplication.class);
    }
}
