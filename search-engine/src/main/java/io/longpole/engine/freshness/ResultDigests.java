package io.longpole.engine.freshness;

import io.longpole.engine.merge.PackedResult;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Sums up an answer in sixteen bits for each of its first results. A result whose text has changed counts as another. */
final class ResultDigests {
    private static final int RESULTS = 20;
    private static final int DIGITS = 4;

    private ResultDigests() {}

    static String of(List<PackedResult> results) {
        var digest = new StringBuilder();
        for (PackedResult result : results.subList(0, Math.min(RESULTS, results.size()))) {
            digest.append(HexFormat.of().toHexDigits((short) result.contentHash()));
        }
        return digest.toString();
    }

    /** The results that both have, as a share of the longer one's. Their order does not matter. */
    static double agreement(String earlier, String later) {
        List<String> unmatched = split(later);
        List<String> old = split(earlier);
        int longer = Math.max(old.size(), unmatched.size());
        int shared = 0;
        for (String result : old) {
            shared += unmatched.remove(result) ? 1 : 0;
        }
        return (double) shared / longer;
    }

    private static List<String> split(String digest) {
        var results = new ArrayList<String>();
        for (int end = DIGITS; end <= digest.length(); end += DIGITS) {
            results.add(digest.substring(end - DIGITS, end));
        }
        return results;
    }
}
