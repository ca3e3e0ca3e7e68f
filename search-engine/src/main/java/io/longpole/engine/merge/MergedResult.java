package io.longpole.engine.merge;

import io.longpole.engine.upstream.Result;
import java.util.List;

/**
 * One document, with the best that any resource said of it.
 *
 * @param resources those that found it, in the order of the settings
 * @param positions its rank, from 1, at each of them
 * @param category the first one of the first of them
 */
public record MergedResult(
        PackedResult packed, List<String> resources, List<Integer> positions, String category, double score) {
    public Result result() {
        return packed.unpacked();
    }
}
