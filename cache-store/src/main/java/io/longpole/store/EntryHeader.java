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
 * @param fingerprint of the settings under which it was fetched
 */
public record EntryHeader(
        String resource,
        long version,
        int bytes,
        long latencyMicros,
        double fee,
        long storedAtMillis,
        long expiresAtMillis,
        String fingerprint) {
    static final long GONE = 0;

    /** A fingerprint for the text of the settings that shape a resource's request and mapping. */
    public static String fingerprintOf(String settings) {
        return Digests.shortSha256(settings, 6);
    }

    public boolean isCached() {
        return version != GONE;
    }

    public double latencyMillis() {
        return latencyMicros / 1e3;
    }

    public EntryHeader livingAtMost(Duration ttl) {
        long expiry = Math.min(expiresAtMillis, storedAtMillis + ttl.toMillis());
        return new EntryHeader(resource, version, bytes, latencyMicros, fee, storedAtMillis, expiry, fingerprint);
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
                + fingerprint;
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
                    words[6]));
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
