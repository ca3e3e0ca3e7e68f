package io.longpole.cli.launch;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.RedisSettings;
import io.longpole.input.settings.Secret;
import io.longpole.input.settings.Settings;
import io.longpole.input.settings.TrainingSettings;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What is to be started, with everything checked that can be before a process is.
 *
 * @param environment all that the services get
 * @param madeToken the admin token, if the settings had none
 * @param data where the embedded Redis keeps its data, if anywhere
 */
record LaunchPlan(
        Path file,
        Endpoints endpoints,
        Map<String, String> environment,
        boolean embedsRedis,
        boolean runsMock,
        Optional<Secret> madeToken,
        Optional<Path> data,
        List<String> warnings) {
    static final String REDIS_URL = "LONGPOLE_REDIS_URL";

    private static final int TOKEN_BYTES = 18;

    static LaunchPlan of(
            Path file,
            Endpoints endpoints,
            Optional<String> redis,
            Optional<Path> data,
            Map<String, String> inherited) {
        requireRegular(file);
        var environment = new HashMap<>(inherited);
        redis.ifPresent(url -> environment.put(REDIS_URL, checked(url)));
        Settings settings = Settings.load(Optional.of(file), environment);
        if (settings.mockUrl().isEmpty()) {
            environment.put("LONGPOLE_MOCK_URL", endpoints.mockUrl());
            settings = Settings.load(Optional.of(file), environment);
        }
        if (settings.cache()
                .policies()
                .training()
                .flatMap(TrainingSettings::brokerUrl)
                .isEmpty()) {
            environment.put("LONGPOLE_CACHE_TRAINING_BROKER_URL", endpoints.brokerUrl());
        }
        boolean runsMock = settings.resources().stream()
                .anyMatch(resource -> resource.mock().isPresent()
                        && resource.api()
                                .url()
                                .text()
                                .matches("http://(127\\.0\\.0\\.1|localhost):" + endpoints.mockPort() + "/.*"));

        endpoints.requireFree(runsMock);
        boolean embedsRedis = settings.redis().access().isDefault();
        if (!embedsRedis && data.isPresent()) {
            throw new BadInputException("--data is for the embedded Redis, but "
                    + (redis.isPresent() ? "--redis" : "longpole.redis") + " names another");
        }
        if (!embedsRedis) {
            requireUsable(settings.redis(), redis.isPresent());
        }
        Optional<Secret> madeToken = settings.adminToken().isPresent() ? Optional.empty() : Optional.of(randomToken());
        madeToken.ifPresent(token -> environment.put("LONGPOLE_ADMIN_TOKEN", token.reveal()));
        return new LaunchPlan(
                file,
                endpoints,
                Map.copyOf(environment),
                embedsRedis,
                runsMock,
                madeToken,
                data,
                warningsOf(settings, endpoints, embedsRedis && data.isEmpty()));
    }

    /** The file of {@code --config}, or else of {@code LONGPOLE_CONFIG}. */
    static Optional<Path> givenFile(Optional<Path> flag) {
        return flag.or(
                () -> Optional.ofNullable(System.getenv("LONGPOLE_CONFIG")).map(Path::of));
    }

    static void requireRegular(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new BadInputException(file + " must be a regular file, since each service reads it");
        }
    }

    /** Our environment and our system properties, as the services can inherit them. */
    static Map<String, String> inherited() {
        return Settings.environmentOf(System.getenv(), System.getProperties());
    }

    URI searchUrl() {
        return URI.create(endpoints.brokerUrl() + "/search");
    }

    private static List<String> warningsOf(Settings settings, Endpoints endpoints, boolean forgetsAll) {
        var warnings = new ArrayList<String>();
        if (!endpoints.host().isLoopbackAddress() && settings.search().allKeys().isEmpty()) {
            warnings.add("anyone who can reach this machine can search" + (settings.hasFees() ? " at your cost" : "")
                    + ", since no key is set; add longpole.search.api-keys or longpole.search.clients");
        }
        if (forgetsAll && settings.hasBudgets()) {
            warnings.add("a restart will forget what the budgets have spent; pass --data DIR to keep it");
        }
        return warnings;
    }

    static void requireUsable(RedisSettings redis, boolean isFromFlag) {
        RedisProbe.faultOf(redis.access()).ifPresent(fault -> {
            throw new BadInputException("cannot use Redis at %s (%s): %s"
                    .formatted(redis.address(), isFromFlag ? "--redis" : "longpole.redis.url", fault));
        });
    }

    /** The value of {@code --redis}. */
    static String checked(String redisUrl) {
        try {
            RedisSettings.checkUrls(redisUrl);
            return redisUrl;
        } catch (IllegalArgumentException e) {
            throw new BadInputException("--redis: " + e.getMessage(), e);
        }
    }

    private static Secret randomToken() {
        byte[] bytes = new byte[TOKEN_BYTES];
        new SecureRandom().nextBytes(bytes);
        return new Secret(Base64.getUrlEncoder().encodeToString(bytes));
    }

    /** Leaves out the environment, which holds secrets. */
    @Override
    public String toString() {
        return file + " on port " + endpoints.port();
    }
}
