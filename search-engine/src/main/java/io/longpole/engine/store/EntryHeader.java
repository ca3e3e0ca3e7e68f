package io.longpole.engine.store;

import io.longpole.engine.hash.Digests;
import java.time.Duration;

/**
 * All that the store knows of an entry but its body.
 *
 * @param version random for each write, so that an eviction cannot take a rewritten entry; {@link #GONE} once the entry
 *     has left and only its cost is kept
 * @param bytes what the entry counts against a capacity in bytes
 * @param expiresAtMillis when it is of no more use, even stale
 * @param fingerprint of the settings under which it was fetched
 * @param freshUntilMillis the end of its TTL
 * @param isSpare whether it came after its tier's quorum, so that losing it costs nothing while the others are cached
 */
public record EntryHeader(
        String resource,
        long version,
        int bytes,
        long latencyMicros,
        double fee,
        long storedAtMillis,
        long expiresAtMillis,
        String fingerprint,
        long freshUntilMillis,
        boolean isSpare) {
    public static final long GONE = 0;

    /** A header for an entry that is never served stale. */
    public EntryHeader(
            String resource,
            long version,
            int bytes,
            long latencyMicros,
            double fee,
            long storedAtMillis,
            long expiresAtMillis,
            String fingerprint) {
        this(
                resource,
                version,
                bytes,
                latencyMicros,
                fee,
                storedAtMillis,
                expiresAtMillis,
                fingerprint,
                expiresAtMillis,
                false);
    }

    /** A fingerprint for the text of the settings that shape a resource's request and mapping. */
    public static String fingerprintOf(String settings) {
        return Digests.shortSha256(settings, 6);
    }

    public boolean isCached() {
        return version != GONE;
    }

    /** False for an answer that may be passed on but not kept. */
    public boolean isKeepable() {
        return expiresAtMillis > storedAtMillis;
    }

    public long ttlMillis() {
        return freshUntilMillis - storedAtMillis;
    }

    public double latencyMillis() {
        return latencyMicros / 1e3;
    }

    public EntryHeader livingAtMost(Duration ttl) {
        long end = storedAtMillis + ttl.toMillis();
        return freshUntilMillis <= end
                ? this
                : new EntryHeader(
                        resource,
                        version,
                        bytes,
                        latencyMicros,
                        fee,
                        storedAtMillis,
                        end + (expiresAtMillis - freshUntilMillis),
                        fingerprint,
                        end,
                        isSpare);
    }

    public EntryHeader asSpare() {
        return new EntryHeader(
                resource,
                version,
                bytes,
                latencyMicros,
                fee,
                storedAtMillis,
                expiresAtMillis,
                fingerprint,
                freshUntilMillis,
                true);
    }
}
