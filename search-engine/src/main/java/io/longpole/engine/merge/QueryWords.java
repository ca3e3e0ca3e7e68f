package io.longpole.engine.merge;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Finds a query's words in a text, with no model of any language. Case and accents make no difference, nor does a short ending,
 * so {@code kite} finds {@code Kites}. In scripts without spaces, each character is a word.
 */
public final class QueryWords {
    private static final int MAX_WORDS = 32;
    private static final int SHORTEST_STEM = 4;
    private static final int LONGEST_ENDING = 3;
    private static final int LONGEST_WORD = 64;
    private static final Pattern MARKS = Pattern.compile("\\p{M}++");

    private final List<String> words;

    /** One of the query's words, by its index among them, and where the text has it. */
    public record Match(int word, int start, int end) {}

    private interface Visitor {
        void visit(String word, int start, int end);
    }

    public QueryWords(String query) {
        var distinct = new LinkedHashSet<String>();
        scan(query, (word, start, end) -> distinct.add(word));
        this.words = distinct.stream().limit(MAX_WORDS).toList();
    }

    public int count() {
        return words.size();
    }

    /** In the order of the text. */
    public List<Match> findIn(String text) {
        var matches = new ArrayList<Match>();
        scan(text, (found, start, end) -> {
            for (int word = 0; word < words.size(); word++) {
                if (areAlike(words.get(word), found)) {
                    matches.add(new Match(word, start, end));
                }
            }
        });
        return matches;
    }

    private static boolean areAlike(String one, String other) {
        int shorter = Math.min(one.length(), other.length());
        int ending = Math.abs(one.length() - other.length());
        return one.regionMatches(0, other, 0, shorter)
                && (ending == 0 || (shorter >= SHORTEST_STEM && ending <= LONGEST_ENDING));
    }

    private static void scan(String text, Visitor visitor) {
        int start = 0;
        while (start < text.length()) {
            int first = text.codePointAt(start);
            int end = start + Character.charCount(first);
            if (Character.isLetterOrDigit(first)) {
                while (!standsAlone(first) && end < text.length() && continuesWord(text.codePointAt(end))) {
                    end = text.offsetByCodePoints(end, 1);
                }
                if (end - start <= LONGEST_WORD) {
                    visitor.visit(folded(text.substring(start, end)), start, end);
                }
            }
            start = end;
        }
    }

    private static boolean continuesWord(int character) {
        int type = Character.getType(character);
        return (Character.isLetterOrDigit(character) && !standsAlone(character))
                || type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK;
    }

    private static boolean standsAlone(int character) {
        return character >= 0xe00
                && switch (Character.UnicodeScript.of(character)) {
                    case HAN, HIRAGANA, KATAKANA, THAI, LAO, KHMER, MYANMAR -> true;
                    default -> false;
                };
    }

    private static String folded(String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        return Normalizer.isNormalized(lower, Normalizer.Form.NFD)
                ? lower
                : MARKS.matcher(Normalizer.normalize(lower, Normalizer.Form.NFD))
                        .replaceAll("");
    }
}
