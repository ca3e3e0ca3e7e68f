package io.longpole.engine.merge;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Checks stored text before it is copied, unread, between the quotes of a reply. */
final class JsonStrings {
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final String ESCAPED = "\"\\/bfnrt";
    private static final int UNICODE_ESCAPE_BYTES = 6;

    private JsonStrings() {}

    /** Whether the bytes have no control character, bare quote or broken escape. Their UTF-8 is not checked. */
    static boolean isEscaped(ByteBuffer bytes, int from, int to) {
        int at = from;
        while (at < to) {
            // Every hit comes here with all of its text, so the usual step is eight bytes.
            if (at + Long.BYTES <= to && isPlain(bytes.getLong(at))) {
                at += Long.BYTES;
                continue;
            }
            byte octet = bytes.get(at);
            int step =
                    octet == '\\' ? escapeLength(bytes, at, to) : octet == '"' || (octet >= 0 && octet < ' ') ? 0 : 1;
            if (step == 0) {
                return false;
            }
            at += step;
        }
        return true;
    }

    private static boolean isPlain(long octets) {
        return (below(octets, ' ') | below(octets ^ ('"' * ONES), 1) | below(octets ^ ('\\' * ONES), 1)) == 0;
    }

    /** Not 0 if any of the eight bytes is under the limit, since only such a byte borrows in the subtraction. */
    private static long below(long octets, int limit) {
        return (octets - limit * ONES) & ~octets & HIGH_BITS;
    }

    /** 0 if it is broken. */
    private static int escapeLength(ByteBuffer bytes, int at, int to) {
        if (at + 1 < to && ESCAPED.indexOf(bytes.get(at + 1)) >= 0) {
            return 2;
        }
        boolean isUnicode = at + UNICODE_ESCAPE_BYTES <= to && bytes.get(at + 1) == 'u';
        for (int digit = 2; isUnicode && digit < UNICODE_ESCAPE_BYTES; digit++) {
            isUnicode = HexFormat.isHexDigit(bytes.get(at + digit) & 0xff);
        }
        return isUnicode ? UNICODE_ESCAPE_BYTES : 0;
    }
}
