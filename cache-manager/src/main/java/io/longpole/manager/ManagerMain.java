package io.longpole.manager;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.ServiceStart;
import io.longpole.store.service.StoreApplication;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Starts the manager. */
@QuarkusMain
public final class ManagerMain {
    private ManagerMain() {}

    public static void main(String[] arguments) {
        ServiceStart.prepare(arguments, settings -> {
            if (settings.adminToken().isEmpty()) {
                throw new BadInputException(
                        "longpole.admin-token: is required by the manager; set it, or LONGPOLE_ADMIN_TOKEN");
            }
        });
        Quarkus.run(StoreApplication.class);
    }
}
