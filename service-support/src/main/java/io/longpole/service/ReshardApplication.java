package io.longpole.service;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.ServiceStart;
import io.longpole.input.settings.Settings;
import io.longpole.store.Reshard;
import io.longpole.store.redis.RedisClient;
import io.quarkus.arc.Unremovable;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.Optional;

/** A service's life as a job that reshards the store and ends. */
@Singleton
@Unremovable
public class ReshardApplication implements QuarkusApplication {
    private final Reshard reshard;

    ReshardApplication(RedisClient redis, Settings settings) {
        this.reshard = new Reshard(redis, settings.redis());
    }

    /** Ends the process with the job's status. */
    public static void launch(int shards) {
        // It may run beside a manager, and has nothing to serve.
        System.setProperty("quarkus.http.host-enabled", "false");
        System.setProperty("quarkus.log.level", "ERROR");
        Quarkus.run(ReshardApplication.class, Integer.toString(shards));
    }

    @Override
    public int run(String... arguments) {
        int shards = Integer.parseInt(arguments[0]);
        try {
            Optional<Long> moved = reshard.to(shards, System.err::println);
            System.out.println(moved.map(count -> String.format(
                            Locale.ROOT,
                            "Moved %,d queries. Running brokers and managers follow by themselves."
                                    + " For their next start, set longpole.redis.shards: %d",
                            count,
                            shards))
                    .orElse("The store has that many shards already. Nothing was changed."));
            return 0;
        } catch (BadInputException e) {
            return ServiceStart.refuse(e);
        } catch (RuntimeException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            System.err.println("longpole: the reshard has stopped, and can be run again: " + cause.getMessage());
            return 1;
        }
    }
}
