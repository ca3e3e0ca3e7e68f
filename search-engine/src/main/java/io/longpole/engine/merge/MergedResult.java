package io.longpole.engine.merge;

import io.longpole.engine.upstream.Result;
import java.util.List;
import java.util.stream.Stream;

/**
 * One document, with the best that any resource said of it.
 *
 * @param key the same for all links to it, on any page
 * @param resources those that found it, in the order of the settings
 * @param positions its rank, from 1, at each of them
 * @param category the one that a resource gave it, or else the first one of the first resource
 */
public record MergedResult(
        long key, PackedResult packed, List<String> resources, List<Integer> positions, String category, double score) {
    public Result result() {
        return packed.unpacked();
    }

    /** A result that shares one of these is a duplicate. */
    public Stream<Long> keys() {
        return Stream.concat(Stream.of(key), Dois.keyOf(packed.details()).stream());
    }

    MergedResult scaledBy(double factor) {
        return new MergedResult(key, packed, resources, positions, category, score * factor);
    }
}
