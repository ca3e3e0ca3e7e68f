package io.longpole.manager.activity;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How a resource's latest calls went. */
public enum Health {
    /** It has not been called for five minutes. */
    IDLE,
    HEALTHY,
    /** At least one recent call in twenty brought no answer in time. */
    DEGRADED,
    /** At least half did not, and nor did the last. */
    FAILING,
    /** Brokers have stopped calling it. */
    SUSPENDED;

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
