package io.longpole.broker.merge;

import io.longpole.broker.connector.Result;
import io.longpole.input.settings.ResourceSettings;
import jakarta.inject.Singleton;
import java.util.List;

/** Merges the resources' results by the rule of the settings. */
@Singleton
public class Ranking {
    /** One resource's results, best first. */
    public record Source(ResourceSettings resource, List<Result> results) {}

    /** The sources come in the order of the settings. */
    public List<MergedResult> merge(List<Source> sources) {
        var merger = new Merger();
        sources.forEach(source -> merger.add(source.resource().name(), source.results()));
        return merger.ranked();
    }
}
