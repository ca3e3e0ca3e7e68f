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
        String[] words = header.split(" ", -1);
        if (words.length < 7) {
            return Optional.empty();
        }
        try {
            return Optional.of(new EntryHeader(
                    resource,
                    words[0].equals("-") ? GONE : Long.parseUnsignedLong(words[0], 16),
                    Integer.parseInt(words[1]),
                    Long.parseLong(words[2]),
                    Double.parseDouble(words[3]),
                    Long.parseLong(words[4]),
                    Long.parseLong(words[5]),
                    words[6],
                    Long.parseLong(
                            words.length > 7 && words[7].startsWith(FRESH)
                                    ? words[7].substring(FRESH.length())
                                    : words[5])));
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** Reads the form in which scripts list headers: {@code resource header,resource header}. */
    static List<EntryHeader> decodeAll(String list) {
        var headers = new ArrayList<EntryHeader>();
        for (String item : list.split(",", -1)) {
            int space = item.indexOf(' ');
            if (space > 0) {
                decode(item.substring(0, space), item.substring(space + 1)).ifPresent(headers::add);
            }
        }
        return headers;
    }
}
