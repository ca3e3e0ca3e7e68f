package io.longpole.broker.connector;

import io.longpole.engine.merge.QueryWords;
import java.util.List;

/** Cuts a text down to the passage that matches a query. */
final class Snippets {
    static final int MAX_LENGTH = 300;

    /** The types have their engines mark matches with this character of private use, since the usual tags would be markup. */
    private static final String MARK = "\ue000";

    /** So much is shown before the first match. */
    private static final int LEAD = 60;

    private static final int LONGEST_WORD = 30;

    private Snippets() {}

    /** The first passage with the most of the query's words, or the text's start if it has none. */
    static String of(String marked, QueryWords words) {
        String plain = Texts.onOneLine(marked);
        int firstMark = plain.indexOf(MARK);
        String text = plain.replace(MARK, "");
        if (text.length() <= MAX_LENGTH) {
            return text.strip();
        }
        List<QueryWords.Match> matches = words.findIn(text);
        // An engine's mark tells of a match by stem or synonym.
        int first = matches.isEmpty() ? firstMark : startOfBest(matches, words.count());
        int start = first <= LEAD ? 0 : wordStartAfter(text, Math.min(first - LEAD, text.length() - MAX_LENGTH + 2));
        int end = start + MAX_LENGTH - 2 >= text.length()
                ? text.length()
                : wordStartAfter(text, start + MAX_LENGTH - 2 - LONGEST_WORD);
        return (start > 0 ? "…" : "") + text.substring(start, end).strip() + (end < text.length() ? "…" : "");
    }

    private static int startOfBest(List<QueryWords.Match> matches, int wordCount) {
        var inWindow = new int[wordCount];
        int distinct = 0;
        int most = 0;
        int best = 0;
        int from = 0;
        for (QueryWords.Match last : matches) {
            distinct += inWindow[last.word()]++ == 0 ? 1 : 0;
            while (last.end() - matches.get(from).start() > MAX_LENGTH - LEAD - LONGEST_WORD - 2) {
                distinct -= --inWindow[matches.get(from++).word()] == 0 ? 1 : 0;
            }
            if (distinct > most) {
                most = distinct;
                best = matches.get(from).start();
            }
        }
        return best;
    }

    /** In a script without spaces, any whole character will do. */
    private static int wordStartAfter(String text, int from) {
        int space = text.indexOf(' ', from);
        if (space >= 0 && space < from + LONGEST_WORD) {
            return space + 1;
        }
        return Character.isLowSurrogate(text.charAt(from)) ? from + 1 : from;
    }
}
