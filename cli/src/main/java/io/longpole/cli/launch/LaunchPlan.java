package io.longpole.cli.launch;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.RedisSettings;
import io.longpole.input.settings.Secret;
import io.longpole.input.settings.Settings;
import io.longpole.input.settings.TrainingSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What is to be started, with everything checked that can be before a process is.
 *
 * @param environment all that the services get
 * @param madeToken the admin token, if the settings had none
 */
record LaunchPlan(
        Path file,
        int port,
        Map<String, String> environment,
        boolean embedsRedis,
        boolean runsMock,
        Optional<Secret> madeToken) {
    static final String LOOPBACK = "127.0.0.1";
    static final String REDIS_URL = "LONGPOLE_REDIS_URL";

    private static final int LAST_PORT = 65_533;
    private static final int TOKEN_BYTES = 18;

    static LaunchPlan of(Path file, int port, Optional<String> redis, Map<String, String> inherited) {
        if (port < 1 || port > LAST_PORT) {
            throw new BadInputException("--port must lie between 1 and " + LAST_PORT);
        }
        requireRegular(file);
        var environment = new HashMap<>(inherited);
        redis.ifPresent(url -> environment.put(REDIS_URL, checked(url)));
        Settings settings = Settings.load(Optional.of(file), environment);
        if (settings.mockUrl().isEmpty()) {
            environment.put("LONGPOLE_MOCK_URL", urlOf(port + 2));
            settings = Settings.load(Optional.of(file), environment);
        }
        if (settings.cache()
                .policies()
                .training()
                .flatMap(TrainingSettings::brokerUrl)
                .isEmpty()) {
            environment.put("LONGPOLE_CACHE_TRAINING_BROKER_URL", urlOf(port));
        }
        boolean runsMock = settings.resources().stream()
                .anyMatch(resource -> resource.mock().isPresent()
                        && resource.api()
                                .url()
                                .text()
                                .matches("http://(127\\.0\\.0\\.1|localhost):" + (port + 2) + "/.*"));

        requireFree(port, "the broker");
        requireFree(port + 1, "the manager");
        if (runsMock) {
            requireFree(port + 2, "the mock resources");
        }
        boolean embedsRedis = settings.redis().access().isDefault();
        if (!embedsRedis) {
            requireUsable(settings.redis(), redis.isPresent());
        }
        Optional<Secret> madeToken = settings.adminToken().isPresent() ? Optional.empty() : Optional.of(randomToken());
        madeToken.ifPresent(token -> environment.put("LONGPOLE_ADMIN_TOKEN", token.reveal()));
        return new LaunchPlan(file, port, Map.copyOf(environment), embedsRedis, runsMock, madeToken);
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
        return URI.create(urlOf(port) + "/search");
    }

    static String urlOf(int port) {
        return "http://" + LOOPBACK + ":" + port;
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

    private static void requireFree(int port, String user) {
        try (var socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot use port %d for %s: %s; choose another --port".formatted(port, user, e.getMessage()), e);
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
        return file + " on port " + port;
    }
}
