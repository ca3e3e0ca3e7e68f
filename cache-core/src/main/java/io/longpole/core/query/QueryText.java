package io.longpole.core.query;

import java.text.Normalizer;
import java.util.Locale;

/** The canonical spelling of a query. */
public final class QueryText {
    /** The longest query that the broker accepts, in Unicode code points. */
    public static final int MAX_LENGTH = 2_000;

    private QueryText() {}

    /** Applies Unicode NFC, trims, and collapses each run of white space into one space. */
    public static String normalize(String typed) {
        String composed = Normalizer.normalize(typed, Normalizer.Form.NFC);
        var collapsed = new StringBuilder(composed.length());
        boolean gap = false;
        for (int i = 0; i < composed.length(); i++) {
            char c = composed.charAt(i);
            if (isWhiteSpace(c)) {
                gap = !collapsed.isEmpty();
            } else {
                if (gap) {
                    collapsed.append(' ');
                    gap = false;
                }
                collapsed.append(c);
            }
        }
        return collapsed.toString();
    }

    /** Removes differences of case from a normalised query, whatever the machine's locale. */
    public static String foldCase(String normalized) {
        return Normalizer.normalize(normalized.toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
    }

    /** Whether the query is longer than {@link #MAX_LENGTH}. */
    public static boolean isTooLong(String query) {
        return query.length() > MAX_LENGTH && query.codePointCount(0, query.length()) > MAX_LENGTH;
    }

    /** A well-mixed hash that is the same on every machine and in every release. It seeds draws; it is no key. */
    public static long seedOf(String text) {
        long hash = 0xcbf29ce484222325L;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    private static boolean isWhiteSpace(char c) {
        // isWhitespace leaves out the no-break spaces and NEL, which arrive with pasted text.
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x85;
    }
}
