package io.longpole.manager;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.RedisSettings;
import io.longpole.input.settings.ServiceStart;
import io.longpole.service.ReshardApplication;
import io.longpole.service.StoreApplication;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.util.ArrayList;
import java.util.List;

/** Starts the manager; or, as {@code reshard --shards N [--config FILE]}, moves the store to N shards and ends. */
@QuarkusMain
public final class ManagerMain {
    private ManagerMain() {}

    public static void main(String[] arguments) {
        if (arguments.length > 0 && arguments[0].equals("reshard")) {
            reshard(new ArrayList<>(List.of(arguments).subList(1, arguments.length)));
        } else {
            manage(arguments);
        }
    }

    private static void reshard(List<String> flags) {
        int shards;
        try {
            shards = takeShards(flags);
        } catch (IllegalArgumentException e) {
            System.exit(ServiceStart.refuse(new BadInputException("--shards: " + e.getMessage(), e)));
            return;
        }
        ServiceStart.prepare(flags.toArray(String[]::new), settings -> {});
        ReshardApplication.launch(shards);
    }

    private static int takeShards(List<String> flags) {
        int at = flags.indexOf("--shards");
        if (at < 0 || at == flags.size() - 1) {
            throw new IllegalArgumentException("is required, as in: reshard --shards N [--config FILE]");
        }
        flags.remove(at);
        return RedisSettings.shardCount(flags.remove(at));
    }

    private static void manage(String[] arguments) {
        ServiceStart.prepare(arguments, settings -> {
            if (settings.adminToken().isEmpty()) {
                throw new BadInputException(
                        "longpole.admin-token: is required by the manager; set it, or LONGPOLE_ADMIN_TOKEN");
            }
        });
        Quarkus.run(StoreApplication.class);
    }
}
