package io.longpole.manager.eviction;

import io.longpole.core.policy.Capacity;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.Values;
import io.longpole.store.AdminOverrides;
import java.util.Optional;
import java.util.function.Function;

/**
 * The policy and capacity in force: the admin's overrides, or else the settings'.
 *
 * @param shadowsReset changes whenever the shadows are to start counting again
 */
public record PolicyConfig(String policy, Capacity capacity, String shadowsReset) {
    /** An override that this manager cannot follow, for want of a training log or of a newer release, is passed over. */
    public static PolicyConfig of(AdminOverrides overrides, CacheSettings settings) {
        return new PolicyConfig(
                ifValid(overrides.policy(), settings.policies()::check).orElse(settings.policy()),
                ifValid(overrides.capacity(), Values::capacity).orElse(settings.capacity()),
                overrides.shadowsReset());
    }

    /** Differs between any two configurations whose savings must not be added up. */
    public String label() {
        return policy + " " + capacity + " " + shadowsReset;
    }

    boolean evictsLike(PolicyConfig other) {
        return policy.equals(other.policy) && capacity.equals(other.capacity);
    }

    private static <T> Optional<T> ifValid(Optional<String> chosen, Function<String, T> parser) {
        try {
            return chosen.map(parser);
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
