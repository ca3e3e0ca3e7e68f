package io.longpole.core.policy;

/**
 * What a policy knows of one resource's answer to a query.
 *
 * @param latencyMillis how long the call took
 * @param fee what the call was charged, in any one currency
 * @param bytes the size of the stored answer, at least 1
 * @param expiresAtMillis when the answer stops being served, or {@link #NEVER}
 */
public record Entry(int resource, double latencyMillis, double fee, int bytes, long expiresAtMillis) {
    /** The expiry of an entry that has none. */
    public static final long NEVER = Long.MAX_VALUE;
}
