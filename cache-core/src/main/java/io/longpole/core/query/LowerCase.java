package io.longpole.core.query;

import java.text.BreakIterator;
import java.util.Locale;

/**
 * {@link String#toLowerCase} in linear time. A capital sigma becomes ς at the end of a word and σ elsewhere, and the JDK
 * finds the word anew for each sigma and each character near it. Here the words are found once.
 */
final class LowerCase {
    private static final char SIGMA = 'Σ';
    private static final int SHORT_LENGTH = 128;

    private LowerCase() {}

    static String of(String text) {
        boolean isSlow = text.length() > SHORT_LENGTH && text.indexOf(SIGMA) >= 0;
        return (isSlow ? withSmallSigmas(text) : text).toLowerCase(Locale.ROOT);
    }

    private static String withSmallSigmas(String text) {
        var small = new StringBuilder(text.replace(SIGMA, 'σ'));
        BreakIterator words = BreakIterator.getWordInstance(Locale.ROOT);
        words.setText(text);
        int start = 0;
        int wordEnd = words.next();
        for (int end = 1; end <= text.length(); end++) {
            // The JDK also ends a word after a surrogate pair, unless the text starts with that.
            if (end == wordEnd || (end > 2 && Character.isLowSurrogate(text.charAt(end - 1)))) {
                int last = lastCased(text, start, end);
                if (last >= 0 && text.charAt(last) == SIGMA && lastCased(text, start, last) >= 0) {
                    small.setCharAt(last, 'ς');
                }
                start = end;
            }
            if (end == wordEnd) {
                wordEnd = words.next();
            }
        }
        return small.toString();
    }

    /** The index of the range's last letter that has a case, or -1. */
    private static int lastCased(String text, int start, int end) {
        for (int i = end; i > start; ) {
            int letter = text.codePointBefore(i);
            i -= Character.charCount(letter);
            if (isCased(letter)) {
                return i;
            }
        }
        return -1;
    }

    private static boolean isCased(int letter) {
        return switch (Character.getType(letter)) {
            case Character.UPPERCASE_LETTER, Character.LOWERCASE_LETTER, Character.TITLECASE_LETTER -> true;
            // Of signs such as ª and ʰ the JDK counts only some, and stored keys depend on which.
            default ->
                (Character.isLowerCase(letter) || Character.isUpperCase(letter))
                        && ("AΣ" + Character.toString(letter))
                                        .toLowerCase(Locale.ROOT)
                                        .charAt(1)
                                == 'σ';
        };
    }
}
