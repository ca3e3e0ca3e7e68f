package io.longpole.engine.merge;

import io.longpole.engine.upstream.ResultDetails;
import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.SearchSettings.MergeRule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Joins duplicates and ranks them. Ties keep the order of the resources, so the outcome never depends on who answered
 * first or what was cached.
 *
 * <p>SearXNG's score is the product of the weights of the resources that found a document, times their number, times the
 * sum of 1 / position. Reciprocal rank fusion (Cormack, Clarke and Büttcher, SIGIR 2009) is the sum of weight / (60 +
 * position). The rule {@code text} multiplies that by a {@link TextMatch}.
 */
final class Merger {
    private static final int RRF_K = 60;
    private static final int TYPICAL_RESULTS = 128;
    private static final int TYPICAL_VOTES = 4;
    private static final int DAY_LENGTH = "2024-03-01".length();

    private final MergeRule rule;
    private final List<Document> documents = new ArrayList<>(TYPICAL_RESULTS);
    private final Map<Long, Document> byKey = new HashMap<>(2 * TYPICAL_RESULTS);

    /** A resource, as far as it matters to a merge. */
    record Voter(String name, String category, double weight, boolean givesSnippets) {}

    Merger(MergeRule rule) {
        this.rule = rule;
    }

    /** Adds one resource's results. Resources are added in the order of the settings. */
    Merger add(Voter voter, List<PackedResult> results) {
        int position = 0;
        for (PackedResult result : results) {
            Document document = documentOf(result, voter);
            document.vote(voter, ++position);
            document.keepTheBestOf(result, voter);
        }
        return this;
    }

    private Document documentOf(PackedResult result, Voter voter) {
        long link = UrlIdentity.mergeKeyOf(result);
        Optional<Long> doi = Dois.keyOf(result.details());
        Document known = doi.map(byKey::get).orElseGet(() -> byKey.get(link));
        Document document = known == null ? new Document(link, result, voter) : known;
        if (known == null) {
            documents.add(document);
        }
        byKey.putIfAbsent(link, document);
        doi.ifPresent(key -> byKey.putIfAbsent(key, document));
        return document;
    }

    List<MergedResult> ranked(String query) {
        var ranked = new ArrayList<MergedResult>(documents.size());
        documents.forEach(document -> ranked.add(document.merged(rule)));
        if (rule == MergeRule.TEXT) {
            TextMatch.rescore(query, ranked);
        }
        ranked.sort((one, other) -> Double.compare(other.score(), one.score()));
        return Collections.unmodifiableList(ranked);
    }

    private static final class Document {
        private final long key;
        private final long identity;
        private final String category;
        private final List<String> resources = new ArrayList<>(TYPICAL_VOTES);
        private final List<Integer> positions = new ArrayList<>(TYPICAL_VOTES);
        private Text url;
        private Text title;
        private Text content;
        private Text thumbnail;
        private Text published;
        private ResultDetails details = ResultDetails.NONE;
        private boolean hasSnippet;
        private double weights = 1;
        private double reciprocals;
        private double fused;

        Document(long key, PackedResult first, Voter voter) {
            this.key = key;
            this.identity = first.identity();
            this.category = voter.category();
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

        void keepTheBestOf(PackedResult result, Voter voter) {
            url = !url.isSecureLink() && result.url().isSecureLink() ? result.url() : url;
            title = longer(title, result.title());
            boolean isSnippet = voter.givesSnippets() && !result.content().isEmpty();
            if (isSnippet == hasSnippet) {
                content = longer(content, result.content());
            } else if (isSnippet) {
                content = result.content();
                hasSnippet = true;
            }
            details = details.completedBy(result.details());
            thumbnail = thumbnail.isEmpty() ? result.thumbnail() : thumbnail;
            // A year or a month gives way to a day.
            published = published.length() < DAY_LENGTH ? longer(published, result.published()) : published;
        }

        MergedResult merged(MergeRule rule) {
            double score = switch (rule) {
                case SEARXNG -> weights * positions.size() * reciprocals;
                case RRF, TEXT -> fused;
            };
            String ownCategory = details.text(Field.CATEGORY);
            return new MergedResult(
                    key,
                    new PackedResult(identity, url, title, content, thumbnail, published, details),
                    Collections.unmodifiableList(resources),
                    Collections.unmodifiableList(positions),
                    ownCategory.isEmpty() ? category : ownCategory,
                    score);
        }

        private static Text longer(Text kept, Text other) {
            return other.length() > kept.length() ? other : kept;
        }
    }
}
