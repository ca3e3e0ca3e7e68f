package io.longpole.engine.store;

import java.time.Duration;

/**
 * A broker's bid for one entry, which is a lock once it has been granted.
 *
 * @param version the token of the lock, and the version that its entry will have
 */
public record FillLock(QueryId query, String resource, String fingerprint, long version) {
    /** A lock lapses after this long unless renewed. It is well under the usual wait, so waiters outlive a dead holder. */
    public static final Duration LIFETIME = Duration.ofMillis(1_500);
}
