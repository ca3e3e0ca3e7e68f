package io.longpole.cli.launch;

import io.longpole.input.settings.Settings;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code longpole reshard}. The manager's jar does the work, since it has the Redis client. */
@Command(name = "reshard", description = "Move the store in Redis to another shard count, and keep its entries.")
public final class ReshardCommand implements Callable<Integer> {
    @Option(names = "--config", paramLabel = "FILE", description = "The services' settings (LONGPOLE_CONFIG).")
    private Optional<Path> config = Optional.empty();

    @Option(names = "--shards", paramLabel = "N", required = true, description = "The new count, from 1 to 256.")
    private int shards;

    @Option(names = "--redis", paramLabel = "URL", description = "The Redis (that of the settings).")
    private Optional<String> redis = Optional.empty();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Optional<Path> file = LaunchPlan.givenFile(config);
        var environment = new HashMap<>(LaunchPlan.inherited());
        redis.ifPresent(url -> environment.put(LaunchPlan.REDIS_URL, LaunchPlan.checked(url)));
        file.ifPresent(LaunchPlan::requireRegular);
        LaunchPlan.requireUsable(Settings.load(file, environment).redis(), redis.isPresent());

        var arguments = new ArrayList<>(List.of("reshard", "--shards", Integer.toString(shards)));
        file.ifPresent(path -> arguments.addAll(List.of("--config", path.toString())));
        return ServiceJar.command("manager", arguments, environment)
                .redirectOutput(Redirect.INHERIT)
                .redirectError(Redirect.INHERIT)
                .start()
                .waitFor();
    }
}
