package io.longpole.engine.merge;

import io.longpole.input.settings.SearchSettings.MergeRule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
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
    private static final int TYPICAL_VOTES = 4;

    private final MergeRule rule;
    private final Map<Long, Document> documents = new LinkedHashMap<>(2 * TYPICAL_RESULTS);

    /** A resource, as far as it matters to a merge. */
    record Voter(String name, String category, double weight) {}

    Merger(MergeRule rule) {
        this.rule = rule;
    }

    /** Adds one resource's results. Resources are added in the order of the settings. */
    Merger add(Voter voter, List<PackedResult> results) {
        int position = 0;
        for (PackedResult result : results) {
            Document document = documents.computeIfAbsent(
                    UrlIdentity.mergeKeyOf(result), first -> new Document(result, voter.category()));
            document.vote(voter, ++position);
            document.keepTheBestOf(result);
        }
        return this;
    }

    List<MergedResult> ranked() {
        var ranked = new ArrayList<MergedResult>(documents.size());
        documents.values().forEach(document -> ranked.add(document.merged(rule)));
        ranked.sort((one, other) -> Double.compare(other.score(), one.score()));
        return Collections.unmodifiableList(ranked);
    }

    private static final class Document {
        private final long identity;
        private final String category;
        private final List<String> resources = new ArrayList<>(TYPICAL_VOTES);
        private final List<Integer> positions = new ArrayList<>(TYPICAL_VOTES);
        private Text url;
        private Text title;
        private Text content;
        private Text thumbnail;
        private Text published;
        private double weights = 1;
        private double reciprocals;
        private double fused;

        Document(PackedResult first, String category) {
            this.identity = first.identity();
            this.category = category;
            this.url = first.url();
            this.title = first.title();
            this.content = first.content();
            this.thumbnail = first.thumbnail();
            this.published = first.published();
        }

        void vote(Voter voter, int position) {
            // A resource that repeats itself gets no second vote.
            if (resources.isEmpty() || !resources.get(resources.size() - 1).equals(voter.name())) {
                resources.add(voter.name());
                positions.add(position);
                weights *= voter.weight();
                reciprocals += 1.0 / position;
                fused += voter.weight() / (RRF_K + position);
            }
        }

        void keepTheBestOf(PackedResult result) {
            url = !url.isSecureLink() && result.url().isSecureLink() ? result.url() : url;
            title = longer(title, result.title());
            content = longer(content, result.content());
            thumbnail = thumbnail.isEmpty() ? result.thumbnail() : thumbnail;
            published = published.isEmpty() ? result.published() : published;
        }

        MergedResult merged(MergeRule rule) {
            double score = switch (rule) {
                case SEARXNG -> weights * positions.size() * reciprocals;
                case RRF -> fused;
            };
            return new MergedResult(
                    new PackedResult(identity, url, title, content, thumbnail, published),
                    Collections.unmodifiableList(resources),
                    Collections.unmodifiableList(positions),
                    category,
                    score);
        }

        private static Text longer(Text kept, Text other) {
            return other.length() > kept.length() ? other : kept;
        }
    }
}
