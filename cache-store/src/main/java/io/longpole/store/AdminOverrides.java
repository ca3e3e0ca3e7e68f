package io.longpole.store;

import io.vertx.redis.client.Response;
import java.util.Optional;

/**
 * What an admin has chosen in place of the settings, spelt as they would be. It lives in Redis, so every manager follows
 * it, now and after a restart.
 *
 * @param shadowsReset changes whenever the shadows are to start counting again
 */
public record AdminOverrides(Optional<String> policy, Optional<String> capacity, String shadowsReset) {
    /** The parts that can be changed one by one. */
    public enum Field {
        POLICY("chosen-policy"),
        CAPACITY("chosen-capacity"),
        SHADOWS_RESET("shadows-reset");

        final String key;

        Field(String key) {
            this.key = key;
        }
    }

    static AdminOverrides decode(Response fields) {
        return new AdminOverrides(
                unlessEmpty(fields.get(0)),
                unlessEmpty(fields.get(1)),
                fields.get(2).toString());
    }

    private static Optional<String> unlessEmpty(Response field) {
        return Optional.of(field.toString()).filter(text -> !text.isEmpty());
    }
}
