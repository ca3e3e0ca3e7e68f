package io.longpole.store;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * All that the store knows of an entry but its body.
 *
 * @param version random for each write, so that an eviction cannot take a rewritten entry; {@link #GONE} once the entry
 *     has left and only its cost is kept
 * @param bytes what the entry counts against a capacity in bytes
 * @param expiresAtMillis when it is of no more use, even stale
 * @param fingerprint of the settings under which it was fetched
 * @param freshUntilMillis the end of its TTL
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
        long freshUntilMillis) {
    static final long GONE = 0;

    private static final String FRESH = "fresh=";

    /** Leaves room to add any TTL. */
    private static final long LATEST_MILLIS = Long.MAX_VALUE / 2;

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
                expiresAtMillis);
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
                        end);
    }

    String encode() {
        return Long.toHexString(version)
                + ' '
                + bytes
                + ' '
                + latencyMicros
                + ' '
                + fee
                + ' '
                + storedAtMillis
                + ' '
                + expiresAtMillis
                + ' '
                + fingerprint
                + (freshUntilMillis == expiresAtMillis ? "" : ' ' + FRESH + freshUntilMillis);
    }

    /** Empty if the header is damaged. Words after the known ones are ignored, which leaves room for more. */
    static Optional<EntryHeader> decode(String resource, String header) {
        return read(resource, new Words(header));
    }

    /** Reads the form in which scripts list headers: {@code resource header,resource header}. */
    static List<EntryHeader> decodeAll(String list) {
        var headers = new ArrayList<EntryHeader>();
        for (var words = new Words(list); words.hasItem(); words.nextItem()) {
            String resource = words.hasNext() ? words.next() : "";
            if (!resource.isEmpty()) {
                read(resource, words).ifPresent(headers::add);
            }
        }
        return headers;
    }

    private static Optional<EntryHeader> read(String resource, Words words) {
        try {
            String version = words.next();
            int bytes = Math.toIntExact(words.nextLong());
            long latencyMicros = words.nextLong();
            double fee = Double.parseDouble(words.next());
            long storedAtMillis = words.nextLong();
            long expiresAtMillis = words.nextLong();
            String fingerprint = words.next();
            String more = words.hasNext() ? words.next() : "";
            var header = new EntryHeader(
                    resource,
                    version.equals("-") ? GONE : Long.parseUnsignedLong(version, 16),
                    bytes,
                    latencyMicros,
                    fee,
                    storedAtMillis,
                    expiresAtMillis,
                    fingerprint,
                    more.startsWith(FRESH) ? Long.parseLong(more.substring(FRESH.length())) : expiresAtMillis);
            return header.isPossible() ? Optional.of(header) : Optional.empty();
        } catch (IllegalArgumentException | ArithmeticException e) {
            return Optional.empty();
        }
    }

    /** One negative size or infinite fee would spoil a whole shard's sums. */
    private boolean isPossible() {
        return bytes >= 0
                && latencyMicros >= 0
                && fee >= 0
                && Double.isFinite(fee)
                && storedAtMillis >= 0
                && storedAtMillis <= LATEST_MILLIS;
    }
}
