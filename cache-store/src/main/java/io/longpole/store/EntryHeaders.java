package io.longpole.store;

import io.longpole.engine.store.EntryHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An entry's header as Redis holds it. */
final class EntryHeaders {
    private static final String FRESH = "fresh=";
    private static final String SPARE = "spare";

    /** Leaves room to add any TTL. */
    private static final long LATEST_MILLIS = Long.MAX_VALUE / 2;

    private EntryHeaders() {}

    static String encode(EntryHeader header) {
        return Long.toHexString(header.version())
                + ' '
                + header.bytes()
                + ' '
                + header.latencyMicros()
                + ' '
                + header.fee()
                + ' '
                + header.storedAtMillis()
                + ' '
                + header.expiresAtMillis()
                + ' '
                + header.fingerprint()
                + (header.freshUntilMillis() == header.expiresAtMillis() ? "" : ' ' + FRESH + header.freshUntilMillis())
                + (header.isSpare() ? ' ' + SPARE : "");
    }

    /** Empty if the header is damaged. Unknown words at its end are ignored, which leaves room for more. */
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
            long freshUntilMillis = expiresAtMillis;
            boolean isSpare = false;
            while (words.hasNext()) {
                String word = words.next();
                freshUntilMillis =
                        word.startsWith(FRESH) ? Long.parseLong(word.substring(FRESH.length())) : freshUntilMillis;
                isSpare |= word.equals(SPARE);
            }
            var header = new EntryHeader(
                    resource,
                    version.equals("-") ? EntryHeader.GONE : Long.parseUnsignedLong(version, 16),
                    bytes,
                    latencyMicros,
                    fee,
                    storedAtMillis,
                    expiresAtMillis,
                    fingerprint,
                    freshUntilMillis,
                    isSpare);
            return isPossible(header) ? Optional.of(header) : Optional.empty();
        } catch (IllegalArgumentException | ArithmeticException e) {
            return Optional.empty();
        }
    }

    /** One negative size or infinite fee would spoil a whole shard's sums. */
    private static boolean isPossible(EntryHeader header) {
        return header.bytes() >= 0
                && header.latencyMicros() >= 0
                && header.fee() >= 0
                && Double.isFinite(header.fee())
                && header.storedAtMillis() >= 0
                && header.storedAtMillis() <= LATEST_MILLIS;
    }
}
