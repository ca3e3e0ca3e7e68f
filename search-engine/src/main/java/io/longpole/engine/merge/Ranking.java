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
    public List<MergedResult> merge(List<Source> sources) {
        var merger = new Merger(rule);
        for (Source source : sources) {
            ResourceSettings resource = source.resource();
            merger.add(
                    new Merger.Voter(resource.name(), resource.categories().get(0), resource.weight()),
                    source.results());
        }
        return merger.ranked();
    }
}
