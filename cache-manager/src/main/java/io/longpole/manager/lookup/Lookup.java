package io.longpole.manager.lookup;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the cache holds for one text.
 *
 * @param query the text as it is cached
 * @param truncated whether it has more variants than are listed
 * @param rated whether the shard's manager said in time how its policy rates them
 */
public record Lookup(String query, List<Variant> variants, boolean truncated, boolean rated) {
    /**
     * The text with one set of parameters, such as a page or a language.
     *
     * @param parameters those that are not at their default, as a query string
     * @param frequency its requests since it entered the cache
     * @param value of the entries that would leave first, on the policy's own scale; null if the policy has none
     * @param lowestValue the same for whatever is next to leave its shard
     */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Variant(
            String parameters,
            long frequency,
            String lastRequest,
            @Nullable Double value,
            @Nullable Double lowestValue,
            List<Entry> entries) {}

    /** One resource's answer. Of one that is no longer cached, the cost is still known. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Entry(
            String resource,
            boolean cached,
            boolean leavesFirst,
            double latencyMs,
            double fee,
            int bytes,
            String stored,
            String freshUntil,
            String expires) {}
}
