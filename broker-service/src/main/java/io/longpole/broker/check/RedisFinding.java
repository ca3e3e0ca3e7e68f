package io.longpole.broker.check;

import io.longpole.broker.check.Finding.Status;
import io.longpole.input.settings.RedisSettings;
import io.longpole.store.StoreProbe;
import io.longpole.store.redis.RedisClient;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * What the check found out about the Redis that the settings name.
 *
 * @param address its hosts and ports, without credentials
 * @param reason why it cannot be used
 */
record RedisFinding(String address, Optional<String> reason) {
    /** A first TLS handshake in a new JVM takes far longer than {@code redis.timeout} allows a request. */
    private static final Duration MIN_TIMEOUT = Duration.ofSeconds(5);

    /** Connects, and waits for the outcome. */
    static RedisFinding probe(RedisSettings settings, Vertx vertx) {
        Duration timeout = Collections.max(List.of(settings.timeout(), MIN_TIMEOUT));
        try (var client = new RedisClient(vertx, settings.access(), timeout)) {
            Optional<String> reason = StoreProbe.run(client, settings)
                    .map(usable -> Optional.<String>empty())
                    .onFailure()
                    .recoverWithItem(failure ->
                            Optional.of(Objects.requireNonNullElseGet(failure.getMessage(), failure::toString)))
                    .await()
                    .indefinitely();
            return new RedisFinding(settings.address(), reason);
        }
    }

    Status status() {
        return reason.isPresent() ? Status.FAILED : Status.OK;
    }
}
