package io.longpole.engine.store;

import java.util.Locale;

/** Why a resource is not called. */
public enum SuspensionCause {
    FAILING,
    RATE_LIMITED,
    OUT_OF_CREDIT;

    /** Its name in Redis and in the admin API. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
