package io.longpole.engine.merge;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much of a query each result shows in its title and content. A word counts by how rare it is among the results at hand, as
 * in BM25, so the words that all of them have decide little.
 */
final class TextMatch {
    /** Of a word's weight, what the title adds to the content. */
    private static final double TITLE_SHARE = 0.2;

    /** A result that shows none of the words may have matched elsewhere, so its rank still counts for this much. */
    private static final double LEAST_FACTOR = 0.25;

    /** A reader sees no more, and a long text would have every word. */
    private static final int MAX_LENGTH = 1_000;

    private TextMatch() {}

    /** Multiplies each score by a factor of up to 1. */
    static void rescore(String query, List<MergedResult> results) {
        var words = new QueryWords(query);
        var shown = new double[results.size()][words.count()];
        var having = new int[words.count()];
        for (int i = 0; i < results.size(); i++) {
            double[] own = shown[i];
            PackedResult result = results.get(i).packed();
            words.findIn(startOf(result.content())).forEach(match -> own[match.word()] = 1 - TITLE_SHARE);
            words.findIn(startOf(result.title())).forEach(match -> own[match.word()] = 1);
            for (int word = 0; word < own.length; word++) {
                having[word] += own[word] > 0 ? 1 : 0;
            }
        }
        double[] weights = IntStream.of(having)
                .mapToDouble(count -> count == 0 ? 0 : Math.log(1 + (results.size() - count + 0.5) / (count + 0.5)))
                .toArray();
        double all = Arrays.stream(weights).sum();
        for (int i = 0; all > 0 && i < results.size(); i++) {
            double share = 0;
            for (int word = 0; word < weights.length; word++) {
                share += shown[i][word] * weights[word] / all;
            }
            results.set(i, results.get(i).scaledBy(LEAST_FACTOR + (1 - LEAST_FACTOR) * share));
        }
    }

    private static String startOf(Text text) {
        String whole = text.toString();
        return whole.substring(0, Math.min(whole.length(), MAX_LENGTH));
    }
}
