package io.longpole.broker.merge;

import static java.util.Comparator.comparingDouble;

import io.longpole.broker.connector.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Joins duplicates and ranks by SearXNG's score: the number of resources that found a document, times the sum of 1 /
 * position. Ties keep the order of the resources, so the outcome never depends on who answered first or what was cached.
 */
public final class Merger {
    private final Map<String, Document> documents = new LinkedHashMap<>();

    /** Adds one resource's results. Resources are added in the order of the settings. */
    public Merger add(String resource, List<Result> results) {
        int position = 0;
        for (Result result : results) {
            documents
                    .computeIfAbsent(UrlIdentity.of(result.url()), identity -> new Document(result))
                    .foundBy(resource, ++position, result);
        }
        return this;
    }

    public List<MergedResult> ranked() {
        return documents.values().stream()
                .map(Document::merged)
                .sorted(comparingDouble(MergedResult::score).reversed())
                .toList();
    }

    private static final class Document {
        private final List<String> resources = new ArrayList<>(2);
        private final List<Integer> positions = new ArrayList<>(2);
        private Result best;

        Document(Result first) {
            best = first;
        }

        void foundBy(String resource, int position, Result result) {
            // A resource that repeats itself gets no second vote.
            if (!resources.contains(resource)) {
                resources.add(resource);
                positions.add(position);
            }
            best = new Result(
                    isSecure(result.url()) && !isSecure(best.url()) ? result.url() : best.url(),
                    longer(best.title(), result.title()),
                    longer(best.content(), result.content()),
                    best.thumbnail().isEmpty() ? result.thumbnail() : best.thumbnail(),
                    best.published().isEmpty() ? result.published() : best.published());
        }

        MergedResult merged() {
            double sum = 0;
            for (int position : positions) {
                sum += 1.0 / position;
            }
            return new MergedResult(best, List.copyOf(resources), List.copyOf(positions), positions.size() * sum);
        }

        private static boolean isSecure(String url) {
            return url.regionMatches(true, 0, "https:", 0, "https:".length());
        }

        private static String longer(String kept, String other) {
            return other.length() > kept.length() ? other : kept;
        }
    }
}
