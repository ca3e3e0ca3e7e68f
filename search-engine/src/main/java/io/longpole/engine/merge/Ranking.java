package io.longpole.engine.merge;

import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.SearchSettings.MergeRule;
import io.longpole.input.settings.Settings;
import java.util.List;

/** Merges the resources' results by the rule of the settings. */
public class Ranking {
    private final MergeRule rule;

    /** One resource's results, best first. */
    public record Source(ResourceSettings resource, List<PackedResult> results) {}

    public Ranking(Settings settings) {
        this.rule = settings.search().merge();
    }

    /** The sources come in the order of the settings. */
    public List<MergedResult> merge(String query, List<Source> sources) {
        // One resource knows its own order best, and may have been asked to sort.
        var merger = new Merger(
                rule == MergeRule.TEXT
                                && sources.stream()
                                                .filter(source ->
                                                        !source.results().isEmpty())
                                                .count()
                                        < 2
                        ? MergeRule.RRF
                        : rule);
        for (Source source : sources) {
            ResourceSettings resource = source.resource();
            merger.add(
                    new Merger.Voter(
                            resource.name(),
                            resource.categories().get(0),
                            resource.weight(),
                            resource.api().reply().details().isSnippet()),
                    source.results());
        }
        return merger.ranked(query);
    }
}
