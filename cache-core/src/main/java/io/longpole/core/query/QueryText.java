package io.longpole.core.query;

import java.text.Normalizer;

/** The canonical spelling of a query. */
public final class QueryText {
    /** The longest query that the broker accepts, in Unicode code points. */
    public static final int MAX_LENGTH = 2_000;

    /** NFC takes time by the square of a run of combining marks, so a longer text is first composed in pieces. */
    private static final int PIECE_LENGTH = 128;

    /** A character is composed of at most four, so a cut between pieces keeps at most three from being absorbed. */
    private static final int MAX_ABSORBED = 3;

    private QueryText() {}

    /**
     * Applies Unicode NFC, trims, and collapses each run of white space into one space. It is quick for any text: one
     * that {@link #isTooLong} stays so, but may be left partly composed.
     */
    public static String normalize(String typed) {
        String text = collapse(typed);
        if (text.length() <= PIECE_LENGTH) {
            return compose(text);
        }
        var pieces = new StringBuilder(text.length());
        int cuts = -1;
        for (int start = 0; start < text.length(); cuts++) {
            int end = Math.min(start + PIECE_LENGTH, text.length());
            if (end < text.length() && Character.isLowSurrogate(text.charAt(end))) {
                end++;
            }
            pieces.append(compose(text.substring(start, end)));
            start = end;
        }
        int leastLength = pieces.codePointCount(0, pieces.length()) - MAX_ABSORBED * cuts;
        return leastLength > MAX_LENGTH ? pieces.toString() : compose(pieces.toString());
    }

    /**
     * Removes differences of case from a normalised query, whatever the machine's locale. One that {@link #isTooLong}
     * is left as it is.
     */
    public static String foldCase(String normalized) {
        return isTooLong(normalized) ? normalized : compose(LowerCase.of(normalized));
    }

    private static String compose(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    private static String collapse(String text) {
        var collapsed = new StringBuilder(text.length());
        boolean gap = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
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
