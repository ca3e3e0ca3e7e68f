package io.longpole.broker.merge;

import io.longpole.broker.connector.Result;
import io.longpole.input.settings.SearchSettings.MergeRule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Joins duplicates and ranks them. Ties keep the order of the resources, so the outcome never depends on who answered
 * first or what was cached.
 *
 * <p>SearXNG's score is the product of the weights of the resources that found a document, times their number, times the
 * sum of 1 / position. Reciprocal rank fusion (Cormack, Clarke and Büttcher, SIGIR 2009) is the sum of weight / (60 +
 * position).
 */
final class Merger {
    private static final int RRF_K = 60;
    private static final int TYPICAL_RESULTS = 128;

    private final MergeRule rule;
    private final List<Document> documents = new ArrayList<>(TYPICAL_RESULTS);
    private final Map<String, Document> byIdentity = new HashMap<>(2 * TYPICAL_RESULTS);

    /** A resource, as far as it matters to a merge. */
    record Voter(String name, String category, double weight) {}

    Merger(MergeRule rule) {
        this.rule = rule;
    }

    /** Adds one resource's results. Resources are added in the order of the settings. */
    Merger add(Voter voter, List<Result> results) {
        int position = 0;
        for (Result result : results) {
            Document document = byIdentity.computeIfAbsent(UrlIdentity.of(result.url()), identity -> {
                var first = new Document(result, voter.category());
                documents.add(first);
                return first;
            });
            document.vote(voter, ++position);
            document.keepTheBestOf(result);
        }
        return this;
    }

    List<MergedResult> ranked() {
        var ranked = new ArrayList<MergedResult>(documents.size());
        documents.forEach(document -> ranked.add(document.merged(rule)));
        ranked.sort((one, other) -> Double.compare(other.score(), one.score()));
        return Collections.unmodifiableList(ranked);
    }

    private static final class Document {
        private final String category;
        private List<String> resources = List.of();
        private List<Integer> positions = List.of();
        private Result best;
        private double weights = 1;
        private double reciprocals;
        private double fused;

        Document(Result first, String category) {
            this.best = first;
            this.category = category;
        }

        void vote(Voter voter, int position) {
            // A resource that repeats itself gets no second vote.
            if (!resources.contains(voter.name())) {
                resources = with(resources, voter.name());
                positions = with(positions, position);
                weights *= voter.weight();
                reciprocals += 1.0 / position;
                fused += voter.weight() / (RRF_K + position);
            }
        }

        void keepTheBestOf(Result result) {
            if (!result.equals(best)) {
                best = new Result(
                        isSecure(result.url()) && !isSecure(best.url()) ? result.url() : best.url(),
                        longer(best.title(), result.title()),
                        longer(best.content(), result.content()),
                        best.thumbnail().isEmpty() ? result.thumbnail() : best.thumbnail(),
                        best.published().isEmpty() ? result.published() : best.published());
            }
        }

        MergedResult merged(MergeRule rule) {
            double score = switch (rule) {
                case SEARXNG -> weights * positions.size() * reciprocals;
                case RRF -> fused;
            };
            return new MergedResult(best, resources, positions, category, score);
        }

        /** Most documents are found once, and then cost no copy. */
        private static <T> List<T> with(List<T> list, T last) {
            if (list.isEmpty()) {
                return List.of(last);
            }
            var longer = new ArrayList<>(list);
            longer.add(last);
            return List.copyOf(longer);
        }

        private static boolean isSecure(String url) {
            return url.regionMatches(true, 0, "https:", 0, "https:".length());
        }

        private static String longer(String kept, String other) {
            return other.length() > kept.length() ? other : kept;
        }
    }
}
