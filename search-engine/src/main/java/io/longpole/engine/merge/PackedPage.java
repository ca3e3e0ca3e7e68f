package io.longpole.engine.merge;

import io.longpole.engine.upstream.PageDetails;
import io.longpole.engine.upstream.Result;
import java.util.List;

/** One resource's answer, as an entry holds it. */
public record PackedPage(List<PackedResult> results, PageDetails details) {
    public static PackedPage of(List<Result> results, PageDetails details) {
        return new PackedPage(results.stream().map(PackedResult::of).toList(), details);
    }

    public boolean hasDetails() {
        return !details.equals(PageDetails.NONE)
                || results.stream().anyMatch(result -> !result.details().isEmpty());
    }

    /** About what its texts take. */
    public int bytes() {
        int bytes = details.length();
        for (PackedResult result : results) {
            bytes += result.bytes();
        }
        return bytes;
    }
}
